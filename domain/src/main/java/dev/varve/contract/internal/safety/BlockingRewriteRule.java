package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.trace.ExecutedStatement;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.Objects;
import java.util.Optional;

/**
 * Lint rule {@code blocking-rewrite}: warns when PostgreSQL locks a table, or rewrites it or its
 * indexes.
 */
public final class BlockingRewriteRule extends BlockingRule {
  public BlockingRewriteRule() {
    super(
        "blocking-rewrite",
        "PostgreSQL keeps readers and writers out while it writes a table, or its indexes, anew.",
        "Add a new column with no volatile default, fill it in batches, and move the code over. Or run this in a quiet hour, with a lock_timeout.");
  }

  @Override
  Optional<String> blockingWork(ExecutedStatement statement, SqlTokens tokens) {
    if (statement.rewrote()
        || tokens.startsWith("CLUSTER")
        || (tokens.startsWith("VACUUM") && tokens.words().contains("full"))) {
      return Optional.of("rewrites");
    } else if (tokens.startsWith("LOCK")
        && tokens.find("IN", "ROW") < 0
        && tokens.find("IN", "ACCESS", "SHARE") < 0
        && tokens.find("UPDATE") < 0) {
      return Optional.of("locks");
    }
    SqlTable was = statement.was();
    SqlTable now = statement.now();
    // Making a varchar longer changes only the catalog. A new collation or kind builds indexes
    // again.
    return was == null || now == null
        ? Optional.empty()
        : now.columns().stream()
            .filter(
                column ->
                    was.columns().stream()
                        .anyMatch(
                            old ->
                                old.name().equals(column.name()) && sortsDifferently(old, column)))
            .findFirst()
            .map(column -> "rebuilds any index that has " + column.name() + " in");
  }

  private static boolean sortsDifferently(SqlColumn old, SqlColumn now) {
    return !Objects.equals(old.collation(), now.collation())
        || old.declaredType().contains("with time zone")
            != now.declaredType().contains("with time zone");
  }
}
