package dev.varve.app.cli;

import dev.varve.encoding.spi.DurationText;
import dev.varve.error.spi.Errors;
import java.time.Duration;

/**
 * Parses durations in arguments and settings, such as {@code 90s}, {@code 7d} and {@code 1h30m}.
 */
public final class DurationArguments {
  private DurationArguments() {}

  public static boolean matches(String text) {
    return DurationText.parse(text).isPresent();
  }

  public static Duration parse(String text) {
    return DurationText.parse(text)
        .orElseThrow(
            () ->
                Errors.invalid(
                    "read the duration " + Errors.quote(text),
                    "it is not a number with ms, s, m, h, d or w",
                    "Write it like 90m or 7d"))
        .duration();
  }
}
