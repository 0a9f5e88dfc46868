package dev.varve.adapters.postgres;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.TransactionState;
import org.postgresql.util.PSQLWarning;
import org.postgresql.util.ServerErrorMessage;

/**
 * Interprets PostgreSQL's response to COMMIT: whether an error proves a rollback, and whether a
 * success skipped the synchronous standby.
 */
final class CommitOutcomes {
  /** SQLSTATEs that only the server sends, and only for a transaction that it rolls back. */
  private static final Pattern ROLLED_BACK =
      Pattern.compile("(22|23|42|54|55|P0)...|25006|25P03|40001|40P01|53100|XX00[12]");

  private CommitOutcomes() {}

  /**
   * Whether this error proves that nothing was committed. That the connection still works proves
   * nothing: a pooler can lose the server during COMMIT, report that, and carry on with another
   * session. Nor does {@code transaction_timeout}, which can fire just as the commit begins.
   */
  static boolean provesRollback(SQLException e, Connection connection) {
    return ROLLED_BACK.matcher(String.valueOf(e.getSQLState())).matches()
        || (!PostgresErrors.isDisconnection(e) && failedBeforeCommit(connection));
  }

  private static boolean failedBeforeCommit(Connection connection) {
    try {
      BaseConnection driver = connection.unwrap(BaseConnection.class);
      return driver.getTransactionState() == TransactionState.FAILED;
    } catch (SQLException closed) {
      return false;
    }
  }

  /**
   * The warning that a COMMIT which succeeded had stopped waiting for its synchronous standby. It
   * has no SQLSTATE of its own and its text is translated, so it is known by where it comes from.
   */
  static @Nullable SQLWarning cancelledWait(@Nullable SQLWarning warnings) {
    for (SQLWarning warning = warnings; warning != null; warning = warning.getNextWarning()) {
      ServerErrorMessage said =
          warning instanceof PSQLWarning server ? server.getServerErrorMessage() : null;
      if (said != null && "SyncRepWaitForLSN".equals(said.getRoutine())) {
        return warning;
      }
    }
    return null;
  }
}
