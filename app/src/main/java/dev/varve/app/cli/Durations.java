package dev.varve.app.cli;

import dev.varve.error.internal.Errors;
import java.time.Duration;
import java.util.regex.Pattern;

/** Durations as people type them: {@code 90s}, {@code 7d}, {@code 1h30m}. */
public final class Durations {
  private static final Pattern PART = Pattern.compile("(\\d{1,9})(ms|s|m|h|d|w)");
  private static final Pattern WHOLE = Pattern.compile("(?:" + PART + "){1,6}");

  private Durations() {}

  public static boolean matches(String text) {
    return WHOLE.matcher(text).matches();
  }

  public static Duration parse(String text) {
    if (!matches(text)) {
      throw Errors.invalid(
          "read the duration " + Errors.quote(text),
          "it is not a number with ms, s, m, h, d or w",
          "Write it like 90m or 7d");
    }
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
}
