package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.trace.ExecutedStatement;
import dev.varve.contract.internal.trace.IndexText;
import dev.varve.contract.internal.trace.TableStep;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlPart;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.Optional;
import java.util.stream.Stream;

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
  Optional<String> observedWork(ExecutedStatement statement, TableStep change) {
    if (change.hasNewFile()) {
      return Optional.empty();
    }
    for (SqlPart constraint : change.now().identity().parts()) {
      if (!constraint.active()
          || (constraint.kind() != SqlPart.Kind.CHECK
              && constraint.kind() != SqlPart.Kind.FOREIGN_KEY)) {
        continue;
      }
      SqlPart was = former(constraint, change.was()).orElse(null);
      if (was == null && !isOnEmptyColumn(constraint, statement, change)) {
        return Optional.of("checks every row of");
      } else if (was != null
          && !was.active()
          && statement.blocked().contains(change.now().name())) {
        return Optional.of(
            "validates " + constraint.name() + " in a transaction that has already locked");
      }
    }
    return checksForNulls(statement, change)
        ? Optional.of("checks every row of")
        : Optional.empty();
  }

  /** A change of a column's type makes its constraints again, without a scan if they still hold. */
  private static Optional<SqlPart> former(SqlPart constraint, SqlTable was) {
    return was.identity().parts(constraint.kind()).stream()
        .filter(
            old ->
                old.id() == constraint.id()
                    || (old.name().equals(constraint.name())
                        && old.definition().equals(constraint.definition())))
        .findFirst();
  }

  /**
   * A new column that is null in every row needs no check of the reference that is declared with
   * it.
   */
  private static boolean isOnEmptyColumn(
      SqlPart constraint, ExecutedStatement statement, TableStep change) {
    SqlTokens definition = SqlTokens.of(constraint.definition(), Dialect.POSTGRESQL);
    return constraint.kind() == SqlPart.Kind.FOREIGN_KEY
        && statement.actions().stream().allMatch(action -> action.find("FOREIGN", "KEY") < 0)
        && change.now().columns().stream()
            .filter(column -> definition.group(2).words().contains(SqlToken.fold(column.name())))
            .allMatch(column -> change.was(column).isEmpty() && column.defaultSql() == null);
  }

  /** The scan for a new primary key is part of building its index. */
  private static boolean checksForNulls(ExecutedStatement statement, TableStep change) {
    return change.builtIndexes().isEmpty()
        && statement.statement().opening().find("NOT", "VALID") < 0
        && change.now().columns().stream()
            .filter(SqlColumn::notNull)
            .flatMap(column -> change.was(column).stream())
            .anyMatch(was -> !was.notNull() && !isProvenNotNull(change.was(), was.name()));
  }

  @Override
  Optional<String> statedWork(ExecutedStatement statement, SqlTokens tokens) {
    boolean scans =
        Stream.of("ADD", "VALIDATE").anyMatch(word -> tokens.find(word) > 0)
            && tokens.find("NOT", "VALID") < 0;
    return tokens.startsWith("ALTER", "DOMAIN") && scans
        ? Optional.of("checks every value of the domain in")
        : Optional.empty();
  }
}
