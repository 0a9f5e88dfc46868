package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.trace.ExecutedStatement;
import dev.varve.contract.internal.trace.TableStep;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.SqlColumn;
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
  Optional<String> observedWork(ExecutedStatement statement, TableStep change) {
    if (change.hasNewFile()) {
      return statement.truncates() ? Optional.empty() : Optional.of("rewrites");
    }
    return resortedColumn(change)
        .map(column -> "rebuilds any index that has " + column.name() + " in");
  }

  @Override
  Optional<String> statedWork(ExecutedStatement statement, SqlTokens tokens) {
    if (tokens.startsWith("CLUSTER")
        || (tokens.startsWith("VACUUM") && tokens.words().contains("full"))) {
      return Optional.of("rewrites");
    } else if (tokens.find("DETACH", "PARTITION") > 0
        && tokens.find("CONCURRENTLY") < 0
        && tokens.find("FINALIZE") < 0) {
      return Optional.of("waits for every query to end to detach a partition of");
    }
    return tokens.startsWith("LOCK")
            && tokens.find("IN", "ROW") < 0
            && tokens.find("IN", "ACCESS", "SHARE") < 0
            && tokens.find("UPDATE") < 0
        ? Optional.of("locks")
        : Optional.empty();
  }

  /**
   * Making a varchar longer changes only the catalog. A new collation or kind builds indexes again.
   */
  static Optional<SqlColumn> resortedColumn(TableStep change) {
    return change.now().columns().stream()
        .filter(
            column -> change.was(column).filter(old -> sortsDifferently(old, column)).isPresent())
        .findFirst();
  }

  private static boolean sortsDifferently(SqlColumn old, SqlColumn now) {
    return !Objects.equals(old.collation(), now.collation())
        || old.declaredType().contains("with time zone")
            != now.declaredType().contains("with time zone");
  }
}
