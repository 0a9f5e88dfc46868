package dev.varve.app.json;

import dev.varve.error.ErrorCode;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.WriteLimit;
import dev.varve.records.Row;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes a row from the JSON that a user sent. */
public final class RowParser {
  private RowParser() {}

  /** The row that a parsed JSON value stands for. */
  public static Row parse(@Nullable Object tree) {
    if (!(tree instanceof Map<?, ?> members)) {
      throw new InvalidValueException(
          "a row is not a JSON object", "Write it as {\"column\": value}");
    }
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    members.forEach((name, value) -> values.put(String.valueOf(name), value));
    return Row.of(values);
  }

  /** Stops the parsing of a request that has more writes than a transaction may. */
  public static void checkCount(int writes) {
    if (WriteLimit.isExceededBy(writes)) {
      throw new InvalidValueException(
          ErrorCode.TOO_LARGE,
          "it is past the transaction limit of " + WriteLimit.text() + " writes",
          "Split it");
    }
  }
}
