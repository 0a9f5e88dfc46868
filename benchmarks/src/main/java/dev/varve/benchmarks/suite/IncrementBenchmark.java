package dev.varve.benchmarks.suite;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.benchmarks.lab.BenchmarkBackend;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.measure.InterleavedRunner;
import dev.varve.benchmarks.measure.LatencySample;
import dev.varve.benchmarks.measure.PerformanceTarget;
import dev.varve.benchmarks.shop.JdbcAuditTable;
import dev.varve.benchmarks.shop.JdbcConnectionPool;
import dev.varve.benchmarks.shop.PeerAuditRow;
import dev.varve.ledger.Verification;
import dev.varve.records.RecordSchema;
import dev.varve.records.Table;
import dev.varve.records.Update;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;

/**
 * Compares 64 writers that increment one row with JDBC's {@code UPDATE ... SET n = n + 1}. Each
 * increment is durable, and has its entry in the tenant's hash chain.
 */
public record IncrementBenchmark(BenchmarkContext bench) implements RunnableBenchmark {
  private static final int WRITERS = 64;
  private static final String TENANT = "default";

  private record Counter(long id, long n) {}

  @Override
  public void run() throws Exception {
    for (BenchmarkBackend backend :
        bench.environment().available(BenchmarkBackend.SQLITE, BenchmarkBackend.POSTGRES)) {
      int connections = backend == BenchmarkBackend.SQLITE ? 1 : 32;
      try (Varve varve = Varve.open(bench.environment().freshStore(backend));
          JdbcConnectionPool pool =
              new JdbcConnectionPool(
                  bench.environment().freshDatabase(backend), connections, true)) {
        compare(backend, varve.tenant(TENANT), pool);
      }
    }
  }

  private void compare(BenchmarkBackend backend, Tenant tenant, JdbcConnectionPool pool)
      throws Exception {
    tenant
        .catalog()
        .ensure(RecordSchema.builder("counters", Counter.class).primaryKey("id").build());
    Table<Counter> counters = tenant.table("counters", Counter.class);
    counters.insert(new Counter(1, 0));
    JdbcAuditTable audit = new JdbcAuditTable(backend);
    pool.with(
        sql -> {
          sql.update(
              "CREATE TABLE counters (id bigint PRIMARY KEY, n bigint NOT NULL)"
                  + audit.clustered());
          sql.update("INSERT INTO counters VALUES (1, 0)");
          return audit.create(sql, List.of(TENANT));
        });

    LongAdder onVarve = new LongAdder();
    LongAdder onJdbc = new LongAdder();
    List<List<LatencySample>> samples =
        bench
            .runner()
            .measure(
                writers(onVarve, () -> counters.update(Update.add("n", 1), 1)),
                writers(onJdbc, () -> pool.with(sql -> increment(sql, audit))));

    ResultChecks.equal(onVarve.sum(), counters.get(1).orElseThrow().n(), "Varve's counter");
    Verification chain = tenant.ledger().verify();
    ResultChecks.require(chain.intact() && chain.verified() > onVarve.sum(), "the ledger is whole");
    ResultChecks.equal(
        List.of(onJdbc.sum(), onJdbc.sum()),
        pool.with(sql -> List.of(sql.number("SELECT n FROM counters"), audit.verify(sql, TENANT))),
        "JDBC's counter and audit rows");
    bench
        .report()
        .peer(
            "64 writers increment one row",
            "JDBC on " + backend.title(),
            PerformanceTarget.rateAtLeast(5),
            samples.get(0),
            samples.get(1));
  }

  private InterleavedRunner.Side writers(LongAdder done, LatencySample.TimedOperation increment) {
    return bench
        .runner()
        .load(
            WRITERS,
            () -> {
              increment.run();
              done.increment();
            });
  }

  private static PeerAuditRow.AuditHead increment(
      JdbcConnectionPool.Prepared sql, JdbcAuditTable audit) throws SQLException {
    long n = sql.number("UPDATE counters SET n = n + 1 WHERE id = ? RETURNING n", 1L);
    String payload = PeerAuditRow.payloadOf("counters", 1, "{\"id\":\"1\",\"n\":\"" + n + "\"}");
    return audit.append(sql, audit.lock(sql, TENANT).next(TENANT, payload), true);
  }
}
