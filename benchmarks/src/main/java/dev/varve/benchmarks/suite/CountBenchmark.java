package dev.varve.benchmarks.suite;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.benchmarks.lab.BenchmarkBackend;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.measure.LatencySample;
import dev.varve.benchmarks.measure.PerformanceTarget;
import dev.varve.benchmarks.shop.JdbcConnectionPool;
import dev.varve.records.Filter;
import dev.varve.records.RecordSchema;
import dev.varve.records.Table;
import dev.varve.schema.Index;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;

/** Compares counting a million rows with SQLite's own count, on a table with the same index. */
public record CountBenchmark(BenchmarkContext bench) implements RunnableBenchmark {
  private static final int BATCH = 5_000;
  private static final int EXPIRIES = 1_000;

  private record Session(long id, String user, String kind, long expires) {
    static Session numbered(long id) {
      return new Session(id, "user-" + id % 50_000, id % 3 == 0 ? "app" : "web", id % EXPIRIES);
    }
  }

  private record CountedFilter(String name, Filter filter, String sql) {}

  private static final List<CountedFilter> FILTERS =
      List.of(
          new CountedFilter("an index serves", Filter.gte("expires", 0), "expires >= 0"),
          new CountedFilter("no index serves", Filter.eq("kind", "web"), "kind = 'web'"),
          new CountedFilter(
              "an index serves in part",
              Filter.and(Filter.lt("expires", EXPIRIES / 10), Filter.eq("kind", "web")),
              "expires < " + EXPIRIES / 10 + " AND kind = 'web'"),
          new CountedFilter("no filter", Filter.and(), ""));

  @Override
  public void run() throws Exception {
    for (BenchmarkBackend backend : bench.environment().available(BenchmarkBackend.SQLITE)) {
      try (Varve varve = Varve.open(bench.environment().freshStore(backend));
          JdbcConnectionPool pool =
              new JdbcConnectionPool(bench.environment().freshDatabase(backend), 1, true)) {
        int rows = bench.sized(1_000_000);
        Table<Session> sessions = fill(varve.tenant("default"), rows);
        pool.with(sql -> fill(sql, rows));
        for (CountedFilter each : FILTERS) {
          compare(
              String.format(Locale.ROOT, "Count in %,d rows, %s", rows, each.name),
              each,
              sessions,
              pool);
        }
      }
    }
  }

  private static Table<Session> fill(Tenant tenant, int rows) {
    tenant
        .catalog()
        .ensure(
            RecordSchema.builder("sessions", Session.class)
                .primaryKey("id")
                .index(Index.of("by_expires", "expires"))
                .build());
    Table<Session> sessions = tenant.table("sessions", Session.class);
    for (int from = 0; from < rows; from += BATCH) {
      sessions.putAll(LongStream.range(from, from + BATCH).mapToObj(Session::numbered).toList());
    }
    return sessions;
  }

  private static int fill(JdbcConnectionPool.Prepared sql, int rows) throws SQLException {
    sql.update(
        "CREATE TABLE sessions (id INTEGER PRIMARY KEY, user TEXT NOT NULL, kind TEXT NOT NULL, expires INTEGER NOT NULL)");
    for (int id = 0; id < rows; id++) {
      Session row = Session.numbered(id);
      sql.update(
          "INSERT INTO sessions VALUES (?, ?, ?, ?)", row.id, row.user, row.kind, row.expires);
    }
    return sql.update("CREATE INDEX by_expires ON sessions (expires)");
  }

  private void compare(
      String work, CountedFilter counted, Table<Session> sessions, JdbcConnectionPool pool)
      throws Exception {
    String query =
        "SELECT count(*) FROM sessions" + (counted.sql.isEmpty() ? "" : " WHERE " + counted.sql);
    long expected = pool.with(sql -> sql.number(query));
    List<List<LatencySample>> samples =
        bench
            .runner()
            .run(
                bench.runner().rounds() > 1 ? 3 : 0,
                bench.runner().rounds(),
                () ->
                    LatencySample.once(
                        () -> ResultChecks.equal(expected, sessions.count(counted.filter), work)),
                () -> LatencySample.once(() -> pool.with(sql -> sql.number(query))));
    bench
        .report()
        .compare(
            work,
            "SQLite's own count",
            PerformanceTarget.timeAtMost(10),
            samples.get(0),
            samples.get(1));
  }
}
