package dev.varve.app.input.rows;

import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of two formats a file uses, such as day-first or month-first dates. A flag decides,
 * or else the file's unambiguous values do: {@code 31/01/2026} shows that the day comes first. An
 * ambiguous value is rejected if nothing has decided the format and there is no usual one.
 */
final class FormatInference<T extends Enum<T>> {
  private final String flag;
  private final @Nullable T given;
  private final Consumer<String> warnings;
  private final Map<T, String> evidence = new HashMap<>();
  private final String remedy;
  private final T anyWay;
  private boolean previewing;
  private boolean reliedOn;

  FormatInference(String flag, Class<T> ways, @Nullable T given, Consumer<String> warnings) {
    this.flag = flag;
    this.given = given;
    this.warnings = warnings;
    this.anyWay = ways.getEnumConstants()[0];
    this.remedy =
        Stream.of(ways.getEnumConstants())
            .map(this::asFlag)
            .collect(Collectors.joining(" or ", "Pass ", ""));
  }

  /**
   * While previewing, values only serve as evidence of the format, and their parsed results are
   * discarded.
   */
  void previewing(boolean on) {
    previewing = on;
  }

  /** Notes that {@code value} can be read only in this way. */
  void observe(String value, T way) {
    if (previewing && reliedOn) {
      return;
    }
    if (given != null && given != way) {
      throw new InvalidValueException(
          Errors.quote(value) + " does not agree with " + asFlag(given),
          "Correct the value or the flag");
    }
    evidence.putIfAbsent(way, value);
    if (reliedOn && evidence.size() > 1) {
      throw new InvalidValueException(
          Errors.quote(value) + " is written another way than the values before it",
          "Write them all one way");
    }
  }

  /**
   * The way to read a value that could be read in either.
   *
   * @param usual the way to take if the file shows none; null if there is no such way
   */
  T resolve(String value, String doubt, @Nullable T usual) {
    if (given != null) {
      return given;
    }
    if (previewing) {
      return anyWay;
    }
    if (evidence.isEmpty() && usual != null) {
      evidence.put(usual, value);
    }
    if (evidence.size() != 1) {
      throw new InvalidValueException(Errors.quote(value) + " " + doubt, remedy);
    }
    Map.Entry<T, String> only = evidence.entrySet().iterator().next();
    if (!reliedOn && only.getKey() != usual) {
      warnings.accept(
          Errors.quote(value)
              + " is read as with "
              + asFlag(only.getKey())
              + ", since the file also has "
              + Errors.quote(only.getValue())
              + ".");
    }
    reliedOn = true;
    return only.getKey();
  }

  private String asFlag(T way) {
    return flag + " " + way.name().toLowerCase(Locale.ROOT);
  }
}
