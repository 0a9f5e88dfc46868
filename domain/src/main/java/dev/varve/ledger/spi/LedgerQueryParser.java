package dev.varve.ledger.spi;

import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.ledger.EventType;
import dev.varve.ledger.LedgerQuery;
import dev.varve.schema.ColumnType;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds a ledger query from the text of options, URL parameters or gRPC fields. */
public final class LedgerQueryParser {
  private LedgerQueryParser() {}

  /** Each item of {@code types} may list several, with commas between, in any letter case. */
  public static LedgerQuery parse(
      List<String> types, @Nullable String since, @Nullable String until) {
    try {
      return LedgerQuery.all()
          .types(
              types.stream()
                  .flatMap(words -> Stream.of(words.split(",", -1)))
                  .map(LedgerQueryParser::parseType)
                  .toList())
          .since(parseTime(since))
          .until(parseTime(until));
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during("list the ledger");
    }
  }

  private static @Nullable Instant parseTime(@Nullable String text) {
    return text == null ? null : (Instant) ColumnType.TIMESTAMP.convert(text);
  }

  private static EventType parseType(String word) {
    List<String> names = Stream.of(EventType.values()).map(EventType::name).toList();
    String name = word.strip().toUpperCase(Locale.ROOT).replaceAll("[ -]", "_");
    if (!names.contains(name)) {
      throw new InvalidValueException(
          Errors.quote(word) + " is not a type of entry", "Use one of " + String.join(", ", names));
    }
    return EventType.valueOf(name);
  }
}
