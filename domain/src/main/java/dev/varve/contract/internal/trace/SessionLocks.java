package dev.varve.contract.internal.trace;

import dev.varve.error.ErrorCode;
import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.migrations.spi.MigrationFailedException;
import dev.varve.ports.spi.sql.SqlDatabase;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The locks that a PostgreSQL session holds on the user's tables and indexes just after a
 * statement. They show what the statement touched, however it was written.
 *
 * @param names in lower case, of the locked relations that still exist
 * @param locked the ids of the relations that are locked strongly enough to have been altered
 * @param blocked the ids of those that nobody else can write to
 */
record SessionLocks(Set<String> names, Set<Long> locked, Set<Long> blocked) {
  private static final String HELD =
      """
      SELECT l.relation::int8, l.mode <> 'ShareUpdateExclusiveLock',
        (SELECT lower(relname) FROM pg_class WHERE oid = l.relation)
      FROM pg_locks l WHERE l.pid = pg_backend_pid() AND l.locktype = 'relation' AND l.relation >= 16384
        AND l.mode NOT IN ('AccessShareLock', 'RowShareLock', 'RowExclusiveLock')""";

  private static final Pattern NEEDS_NO_TRANSACTION =
      Pattern.compile(
          "(?i)\\b(?:concurrently|commit|rollback|call|database|tablespace|subscription)\\b");

  /** Whether a statement's locks can be seen, for which it must run in a transaction. */
  static boolean canWatch(SqlStatement statement) {
    SqlTokens head = statement.head();
    return (Stream.of("DO", "SELECT", "DROP", "TRUNCATE", "LOCK", "CREATE")
                .anyMatch(head::startsWith)
            || head.startsWith("ALTER", "TABLE")
            || head.startsWith("ALTER", "DOMAIN"))
        && !NEEDS_NO_TRANSACTION.matcher(statement.sql()).find();
  }

  /** Runs a statement, in a transaction of its own if none is open, and reads the locks. */
  static SessionLocks after(Runnable statement, SqlDatabase database) {
    if (database.inTransaction()) {
      statement.run();
      return read(database, HELD);
    }
    database.execute("BEGIN");
    try {
      statement.run();
    } catch (MigrationFailedException failure) {
      if (failure.code() == ErrorCode.INVALID_ARGUMENT) {
        database.execute("ROLLBACK");
      }
      throw failure;
    }
    return read(database, HELD + "; COMMIT");
  }

  private static SessionLocks read(SqlDatabase database, String query) {
    SessionLocks locks = new SessionLocks(new HashSet<>(), new HashSet<>(), new HashSet<>());
    for (List<@Nullable Object> row : database.query(query)) {
      Long id = (Long) Objects.requireNonNull(row.get(0));
      locks.locked.add(id);
      if (Objects.equals(row.get(1), true)) {
        locks.blocked.add(id);
      }
      if (row.get(2) instanceof String name) {
        locks.names.add(name);
      }
    }
    return locks;
  }
}
