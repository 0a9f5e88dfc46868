package dev.varve.adapters.postgres.internal.inspect;

import dev.varve.adapters.postgres.internal.PostgresUrl;
import dev.varve.ports.internal.sql.Caps;
import dev.varve.ports.internal.sql.Dialect;
import dev.varve.ports.internal.sql.SqlDatabase;
import dev.varve.ports.internal.sql.SqlFailure;
import dev.varve.ports.internal.sql.SqlTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A temporary PostgreSQL database for untrusted SQL, with a time limit. The SQL could lift {@code statement_timeout} and catch a cancel, so a client-side timer enforces the limit by aborting the connection. */
final class ScratchDatabase implements SqlDatabase {
  private final Lease lease;
  private final PostgresDatabase database;
  private final Caps caps;
  private final ScheduledThreadPoolExecutor clock = new ScheduledThreadPoolExecutor(1);
  private long nanosLeft;
  private volatile boolean cut;

  private ScratchDatabase(Lease lease, Caps caps) {
    this.lease = lease;
    this.caps = caps;
    database = lease.connect(caps);
    nanosLeft = caps.time().toNanos();
    clock.setRemoveOnCancelPolicy(true);
  }

  static SqlDatabase create(PostgresUrl server, Caps caps) {
    Lease lease = Lease.take(server);
    try {
      return new ScratchDatabase(lease, caps);
    } catch (SqlFailure failure) {
      lease.close();
      throw failure;
    }
  }

  private void onTheClock(Runnable work) {
    long start = System.nanoTime();
    Future<?> alarm = clock.schedule(this::cut, nanosLeft, TimeUnit.NANOSECONDS);
    try {
      work.run();
    } catch (SqlFailure failure) {
      String why = "the SQL ran past the cap of " + caps.time().toSeconds() + " s";
      throw cut ? new SqlFailure(SqlFailure.Kind.CAPPED, why, failure) : failure;
    } finally {
      alarm.cancel(false);
      nanosLeft -= System.nanoTime() - start;
    }
  }

  private void cut() {
    cut = true;
    database.abort();
  }

  @Override
  public void execute(String statement, @Nullable Object... parameters) {
    onTheClock(() -> database.execute(statement, parameters));
  }

  @Override
  public void copyIn(String statement, String data) {
    onTheClock(() -> database.copyIn(statement, data));
  }

  @Override
  public void forEachRow(
      String query, List<@Nullable Object> parameters, Consumer<List<@Nullable Object>> action) {
    onTheClock(() -> database.forEachRow(query, parameters, action));
  }

  /** Also under the time limit, since the untrusted SQL may have defined functions that the catalog queries call. */
  @Override
  public List<SqlTable> tables() {
    List<SqlTable> tables = new ArrayList<>();
    onTheClock(() -> tables.addAll(database.tables()));
    return tables;
  }

  @Override
  public List<SqlTable> tables(Set<String> names) {
    List<SqlTable> tables = new ArrayList<>();
    onTheClock(() -> tables.addAll(database.tables(names)));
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
  public void close() {
    clock.shutdownNow();
    try (lease) {
      database.close();
    }
  }
}
