package dev.varve.app.json;

import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.schema.ColumnType;
import dev.varve.telemetry.Verdict;
import dev.varve.telemetry.VerdictQuery;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds a verdict query from the text of command-line options or URL parameters. */
public final class VerdictQueryParser {
  private VerdictQueryParser() {}

  /** Each item of {@code verdicts} may list several verdicts, with commas between. */
  public static VerdictQuery parse(
      @Nullable String from, @Nullable String to, List<String> verdicts) {
    try {
      return VerdictQuery.all()
          .from(parseTime(from))
          .to(parseTime(to))
          .verdicts(
              verdicts.stream()
                  .flatMap(words -> Stream.of(words.split(",", -1)))
                  .map(VerdictQueryParser::parseVerdict)
                  .toList());
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during("list verdicts");
    }
  }

  private static @Nullable Instant parseTime(@Nullable String text) {
    return text == null ? null : (Instant) ColumnType.TIMESTAMP.convert(text);
  }

  private static Verdict parseVerdict(String word) {
    List<String> names = Stream.of(Verdict.values()).map(Verdict::name).toList();
    String name = word.strip().toUpperCase(Locale.ROOT);
    if (!names.contains(name)) {
      throw new InvalidValueException(
          Errors.quote(word) + " is not a verdict", "Use one of " + String.join(", ", names));
    }
    return Verdict.valueOf(name);
  }
}
