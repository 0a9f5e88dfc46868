package dev.varve.contract.internal.types;

import dev.varve.contract.internal.rule.ColumnRule;
import dev.varve.contract.internal.rule.Contract;
import dev.varve.contract.internal.rule.Fault;
import dev.varve.contract.internal.rule.Severity;
import dev.varve.contract.internal.trace.Column;
import dev.varve.migrations.internal.Token;
import dev.varve.migrations.internal.Tokens;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Lint rule {@code timestamp-default}: warns of a default that uses {@code strftime('%s')} instead
 * of {@code unixepoch()}.
 */
public final class TimestampDefault extends ColumnRule {
  public TimestampDefault() {
    super(
        "timestamp-default",
        Severity.WARNING,
        "strftime gives text, which is a number only where a column's affinity makes it one.",
        "Use DEFAULT (unixepoch()).");
  }

  @Override
  public Set<String> yieldsTo() {
    return Set.of("timestamp-type", "timestamp-ms");
  }

  /** Whether an expression has {@code strftime('%s', ...)} in it. */
  static boolean callsStrftime(Tokens value) {
    return IntStream.range(0, value.size())
        .anyMatch(
            i ->
                Token.sameName(value.get(i).value(), "strftime")
                    && value.hasAt(i + 1, "(")
                    && value.get(i + 2).value().equals("%s"));
  }

  @Override
  protected Optional<Fault> check(Column column, Contract contract) {
    return callsStrftime(column.defaultValue())
        ? fault(column, "takes its default from strftime('%s')", fix())
        : Optional.empty();
  }
}
