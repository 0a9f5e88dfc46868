package dev.varve.adapters.postgres.internal.inspect;

import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.ScratchAdmin;
import dev.varve.ports.spi.sql.ScratchLimits;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A temporary PostgreSQL database for untrusted SQL, with a time limit. The SQL could lift {@code
 * statement_timeout} and catch a cancel, so a client-side timer enforces the limit by aborting the
 * connection.
 */
final class PostgresScratchDatabase implements SqlDatabase {
  /** The timer polls, since an alarm for each of thousands of calls wakes its thread each time. */
  private static final long POLL_MILLIS = 50;

  private final ScratchDatabaseLease lease;
  private final PostgresDatabase database;
  private final ScratchAdmin admin;
  private final PreparedCatalogReader catalog;
  private final ScratchLimits limits;
  private final ScheduledThreadPoolExecutor clock = new ScheduledThreadPoolExecutor(1);
  private final Future<?> poll;
  private long nanosLeft;

  /** When the running call must end, by {@link System#nanoTime}; null between calls. */
  private volatile @Nullable Long deadline;

  private volatile boolean cut;

  private PostgresScratchDatabase(ScratchDatabaseLease lease, ScratchLimits limits) {
    this.lease = lease;
    this.limits = limits;
    database = lease.connect(limits);
    catalog = new PreparedCatalogReader(database);
    admin = new PostgresScratchAdmin(lease, this);
    nanosLeft = limits.time().toNanos();
    poll =
        clock.scheduleWithFixedDelay(
            this::cutIfLate, POLL_MILLIS, POLL_MILLIS, TimeUnit.MILLISECONDS);
  }

  static SqlDatabase create(ScratchDatabaseLease lease, ScratchLimits limits) {
    try {
      return new PostgresScratchDatabase(lease, limits);
    } catch (SqlDatabaseException failure) {
      lease.close();
      throw failure;
    }
  }

  private void withinTimeLimit(Runnable work) {
    long start = System.nanoTime();
    deadline = start + nanosLeft;
    try {
      work.run();
    } catch (SqlDatabaseException failure) {
      String why = "the SQL ran past the cap of " + limits.time().toSeconds() + " s";
      throw cut
          ? new SqlDatabaseException(SqlDatabaseException.Kind.CAPPED, why, failure)
          : failure;
    } finally {
      deadline = null;
      nanosLeft -= limits.countedNanos(System.nanoTime() - start);
    }
  }

  private void cutIfLate() {
    Long end = deadline;
    if (end != null && System.nanoTime() - end >= 0) {
      cut = true;
      database.abort();
    }
  }

  @Override
  public void execute(String statement, @Nullable Object... parameters) {
    withinTimeLimit(() -> database.execute(statement, parameters));
  }

  @Override
  public void copyIn(String statement, String data) {
    withinTimeLimit(() -> database.copyIn(statement, data));
  }

  @Override
  public void forEachRow(
      String query, List<@Nullable Object> parameters, Consumer<List<@Nullable Object>> action) {
    withinTimeLimit(() -> database.forEachRow(query, parameters, action));
  }

  /**
   * Also under the time limit, since the untrusted SQL may have defined functions that the catalog
   * queries call.
   */
  @Override
  public List<SqlTable> tables() {
    List<SqlTable> tables = new ArrayList<>();
    withinTimeLimit(() -> tables.addAll(catalog.tables(null)));
    return tables;
  }

  @Override
  public List<SqlTable> tables(Set<String> names) {
    List<SqlTable> tables = new ArrayList<>();
    withinTimeLimit(() -> tables.addAll(catalog.tables(names)));
    return tables;
  }

  @Override
  public void scan(SqlTable table, Consumer<List<@Nullable Object>> action) {
    database.scan(table, action);
  }

  @Override
  public Dialect dialect() {
    return Dialect.POSTGRESQL;
  }

  @Override
  public boolean enforcesForeignKeys() {
    return database.enforcesForeignKeys();
  }

  @Override
  public boolean inTransaction() {
    return database.inTransaction();
  }

  @Override
  public Optional<ScratchAdmin> admin() {
    return Optional.of(admin);
  }

  @Override
  public void close() {
    poll.cancel(false);
    clock.shutdownNow();
    try (lease) {
      database.close();
    }
  }
}
