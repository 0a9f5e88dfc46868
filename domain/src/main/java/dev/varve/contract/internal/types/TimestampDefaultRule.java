package dev.varve.contract.internal.types;

import dev.varve.contract.internal.rule.ColumnRule;
import dev.varve.contract.internal.rule.TableViolation;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Lint rule {@code timestamp-default}: warns of a default that uses {@code strftime('%s')} instead
 * of {@code unixepoch()}.
 */
public final class TimestampDefaultRule extends ColumnRule {
  public TimestampDefaultRule() {
    super(
        "timestamp-default",
        LintSeverity.WARNING,
        "strftime gives text, which is a number only where a column's affinity makes it one.",
        "Use DEFAULT (unixepoch()).");
  }

  @Override
  public Set<String> yieldsTo() {
    return Set.of("timestamp-type", "timestamp-ms");
  }

  /** Whether an expression has {@code strftime('%s', ...)} in it. */
  static boolean callsStrftime(SqlTokens value) {
    return IntStream.range(0, value.size())
        .anyMatch(
            i ->
                SqlToken.sameName(value.get(i).value(), "strftime")
                    && value.hasAt(i + 1, "(")
                    && value.get(i + 2).value().equals("%s"));
  }

  @Override
  protected Optional<TableViolation> check(TracedColumn column, ContractSettings contract) {
    return callsStrftime(column.defaultValue())
        ? fault(column, "takes its default from strftime('%s')", fix())
        : Optional.empty();
  }
}
