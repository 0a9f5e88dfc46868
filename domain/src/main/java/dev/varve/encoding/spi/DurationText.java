package dev.varve.encoding.spi;

import java.time.Duration;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Parses a duration such as {@code 90s}, {@code 7d} or {@code 1h30m}, and keeps the text as typed.
 */
public record DurationText(String text) {
  private static final Pattern PART = Pattern.compile("(\\d{1,9})(ms|s|m|h|d|w)");
  private static final Pattern WHOLE = Pattern.compile("(?:" + PART + "){1,6}");

  public static Optional<DurationText> parse(String text) {
    return Optional.of(text).filter(WHOLE.asMatchPredicate()).map(DurationText::new);
  }

  public Duration duration() {
    return PART.matcher(text)
        .results()
        .map(part -> unit(part.group(2)).multipliedBy(Long.parseLong(part.group(1))))
        .reduce(Duration.ZERO, Duration::plus);
  }

  private static Duration unit(String name) {
    return switch (name) {
      case "ms" -> Duration.ofMillis(1);
      case "s" -> Duration.ofSeconds(1);
      case "m" -> Duration.ofMinutes(1);
      case "h" -> Duration.ofHours(1);
      case "d" -> Duration.ofDays(1);
      default -> Duration.ofDays(7);
    };
  }

  @Override
  public String toString() {
    return text;
  }
}
