package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.trace.ExecutedStatement;
import dev.varve.contract.internal.trace.IndexText;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.Optional;

/**
 * Lint rule {@code blocking-constraint}: warns when PostgreSQL must scan a table to check a new
 * constraint, blocking writes.
 */
public final class BlockingConstraintRule extends BlockingRule {
  public BlockingConstraintRule() {
    super(
        "blocking-constraint",
        "PostgreSQL reads every row to check a new constraint, and lets nobody write meanwhile.",
        "Add it NOT VALID, and VALIDATE CONSTRAINT in a later file. Before SET NOT NULL, do that with CHECK (column IS NOT NULL).");
  }

  /**
   * Whether a CHECK constraint already says that the column is not null, which spares PostgreSQL
   * the scan.
   */
  static boolean isProvenNotNull(SqlTable table, String column) {
    return table.checks().stream()
        .map(IndexText::plain)
        .anyMatch((SqlToken.fold(column) + " is not null")::equals);
  }

  @Override
  Optional<String> blockingWork(ExecutedStatement statement, SqlTokens tokens) {
    SqlTable was = statement.was();
    return was != null
            && !statement.rewrote()
            && statement.actions().stream().anyMatch(action -> scans(action, was))
        ? Optional.of("checks every row of")
        : Optional.empty();
  }

  private static boolean scans(SqlTokens action, SqlTable table) {
    int notNull = action.find("SET", "NOT", "NULL");
    if (notNull > 0) {
      return !isProvenNotNull(table, action.get(notNull - 1).value());
    }
    // A new column that is null in every row needs no check of its reference.
    return action.startsWith("ADD")
        && action.find("NOT", "VALID") < 0
        && (action.find("FOREIGN", "KEY") >= 0
            || action.find("CHECK") >= 0
            || (action.find("REFERENCES") >= 0 && action.find("DEFAULT") >= 0));
  }
}
