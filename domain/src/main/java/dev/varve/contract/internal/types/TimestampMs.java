package dev.varve.contract.internal.types;

import dev.varve.contract.internal.rule.ColumnRule;
import dev.varve.contract.internal.rule.Contract;
import dev.varve.contract.internal.rule.Fault;
import dev.varve.contract.internal.rule.Severity;
import dev.varve.contract.internal.trace.Column;
import dev.varve.contract.internal.trace.Place;
import dev.varve.contract.internal.trace.TypeKind;
import dev.varve.migrations.internal.Token;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Lint rule {@code timestamp-ms}: no column may be in milliseconds, and one in microseconds needs a
 * comment that says why.
 */
public final class TimestampMs extends ColumnRule {
  private static final Pattern JUSTIFIES =
      Pattern.compile("(?i)microsec|µs|sub-?(?:milli)?second|precision|resolution");

  public TimestampMs() {
    super(
        "timestamp-ms",
        Severity.ERROR,
        "Milliseconds beside seconds invite an error of a thousand times.",
        "Store seconds. If they are too coarse, store microseconds in *_us, with a comment that says why.");
  }

  @Override
  protected Optional<Fault> check(Column column, Contract contract) {
    if (column.snakeName().endsWith("_ms")) {
      return fault(column, "is in milliseconds", fix());
    }
    // As text, a name such as about_us is no unit.
    boolean micros = column.snakeName().endsWith("_us") && column.kind() != TypeKind.TEXT;
    return micros && column.places().stream().noneMatch(place -> justifies(place, column))
        ? fault(
            column,
            "is in microseconds, and no comment says why",
            "Say in a comment at the column why seconds are too coarse.")
        : Optional.empty();
  }

  private static boolean justifies(Place place, Column column) {
    List<Token> own =
        place.own().stream()
            .filter(c -> !place.header().contains(c) && !c.text().startsWith("-->"))
            .toList();
    return Place.prose(own).anyMatch(line -> !line.isEmpty())
        || Stream.concat(Place.prose(place.outer()), Place.prose(place.header()))
            .anyMatch(
                line -> Token.fold(line).contains(column.key()) || JUSTIFIES.matcher(line).find());
  }
}
