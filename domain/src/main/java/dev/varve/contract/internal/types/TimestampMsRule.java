package dev.varve.contract.internal.types;

import dev.varve.contract.internal.rule.ColumnRule;
import dev.varve.contract.internal.rule.TableViolation;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.internal.trace.TypeKind;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlToken;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Lint rule {@code timestamp-ms}: no column may be in milliseconds, and one in microseconds needs a
 * comment that says why.
 */
public final class TimestampMsRule extends ColumnRule {
  private static final Pattern JUSTIFIES =
      Pattern.compile("(?i)microsec|µs|sub-?(?:milli)?second|precision|resolution");

  public TimestampMsRule() {
    super(
        "timestamp-ms",
        LintSeverity.ERROR,
        "Milliseconds beside seconds invite an error of a thousand times.",
        "Store seconds. If they are too coarse, store microseconds in *_us, with a comment that says why.");
  }

  @Override
  protected Optional<TableViolation> check(TracedColumn column, ContractSettings contract) {
    if (column.snakeName().endsWith("_ms")) {
      return fault(column, "is in milliseconds", fix());
    }
    // As text, a name such as about_us is no unit.
    boolean micros = column.snakeName().endsWith("_us") && column.kind() != TypeKind.TEXT;
    return micros && column.places().stream().noneMatch(location -> justifies(location, column))
        ? fault(
            column,
            "is in microseconds, and no comment says why",
            "Say in a comment at the column why seconds are too coarse.")
        : Optional.empty();
  }

  private static boolean justifies(SourceLocation location, TracedColumn column) {
    List<SqlToken> own =
        location.own().stream()
            .filter(c -> !location.header().contains(c) && !c.text().startsWith("-->"))
            .toList();
    return SourceLocation.prose(own).anyMatch(line -> !line.isEmpty())
        || Stream.concat(
                SourceLocation.prose(location.outer()), SourceLocation.prose(location.header()))
            .anyMatch(
                line ->
                    SqlToken.fold(line).contains(column.key()) || JUSTIFIES.matcher(line).find());
  }
}
