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
import dev.varve.telemetry.IngestResult;
import dev.varve.telemetry.Verdict;
import dev.varve.telemetry.VerdictQuery;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/**
 * Compares Varve with plain SQL at ingesting readings and evaluating their mean over a time window.
 * On both sides an operation is 500 readings in one transaction.
 */
public record TelemetryWindowBenchmark(BenchmarkContext bench) implements RunnableBenchmark {
  @Override
  public void run() throws Exception {
    InterleavedRunner runner = bench.runner();
    for (BenchmarkBackend backend :
        bench.environment().available(BenchmarkBackend.SQLITE, BenchmarkBackend.POSTGRES)) {
      try (VarveIngest varve =
              new VarveIngest(
                  bench.environment().freshStore(backend), ReadingGenerator.HOUR, false);
          SqlIngest sql = new SqlIngest(backend, bench.environment().freshDatabase(backend))) {
        fill(bench.sized(ReadingGenerator.HOUR), varve, sql);
        ResultChecks.equal(varve.flagged, sql.flagged, "readings flagged by SQL");
        List<List<LatencySample>> samples =
            runner.measure(runner.load(1, varve), runner.load(1, sql));
        varve.check();
        sql.check();
        bench
            .report()
            .peer(
                "500 readings with an hour's mean",
                "SQL on " + backend.title(),
                PerformanceTarget.rateAtLeast(10),
                samples.get(0),
                samples.get(1));
      }
      longAgainstShort(backend, false);
      longAgainstShort(backend, true);
    }
  }

  private void longAgainstShort(BenchmarkBackend backend, boolean someLate) throws Exception {
    InterleavedRunner runner = bench.runner();
    try (VarveIngest longer =
            new VarveIngest(
                bench.environment().freshStore(backend), 100 * ReadingGenerator.HOUR, someLate);
        VarveIngest shorter =
            new VarveIngest(
                bench.environment().freshStore(backend), ReadingGenerator.HOUR, someLate)) {
      fill(bench.sized(100 * ReadingGenerator.HOUR), longer, shorter);
      List<List<LatencySample>> samples =
          runner.measure(runner.load(1, longer), runner.load(1, shorter));
      longer.check();
      shorter.check();
      bench
          .report()
          .compare(
              "The same with 100 hours, " + (someLate ? "a tenth late" : "in order"),
              "an hour, on " + backend.title(),
              PerformanceTarget.rateAtLeast(0.8),
              samples.get(0),
              samples.get(1));
    }
  }

  /** Nothing is timed until the window is full. */
  private static void fill(
      int readings, LatencySample.TimedOperation first, LatencySample.TimedOperation second)
      throws Exception {
    for (int done = 0; done < readings; done += ReadingGenerator.BATCH) {
      first.run();
      second.run();
    }
  }

  private static final class VarveIngest implements LatencySample.TimedOperation, AutoCloseable {
    private final Varve varve;
    private final Tenant tenant;
    private final ReadingGenerator readings;
    private final long entriesBefore;
    long flagged;

    VarveIngest(String store, long window, boolean someLate) {
      varve = Varve.open(store);
      tenant = varve.tenant("default");
      tenant.rules().load(ReadingGenerator.rules(window), true);
      entriesBefore = tenant.ledger().size();
      readings = new ReadingGenerator(someLate);
    }

    @Override
    public void run() {
      for (IngestResult result :
          tenant
              .telemetry()
              .ingestAll(
                  readings.nextBatch().stream().map(ReadingGenerator.Reading::toRecord).toList())) {
        flagged += result.orElseThrow().verdict() == Verdict.FLAG ? 1 : 0;
      }
    }

    void check() {
      ResultChecks.equal(entriesBefore + readings.made(), tenant.ledger().size(), "ledger entries");
      ResultChecks.equal(
          readings.made(), tenant.telemetry().verdicts(VerdictQuery.all()).count(), "verdicts");
    }

    @Override
    public void close() {
      varve.close();
    }
  }

  private static final class SqlIngest implements LatencySample.TimedOperation, AutoCloseable {
    private static final String TENANT = "default";

    private final JdbcConnectionPool connection;
    private final JdbcAuditTable audit;
    private final ReadingGenerator readings = new ReadingGenerator(false);
    long flagged;

    SqlIngest(BenchmarkBackend backend, String url) throws Exception {
      connection = new JdbcConnectionPool(url, 1, true);
      audit = new JdbcAuditTable(backend);
      connection.with(
          sql -> {
            sql.update(
                "CREATE TABLE readings (tenant_id text, subject text, at bigint, id text, celsius integer NOT NULL, PRIMARY KEY (tenant_id, subject, at, id))"
                    + audit.clustered());
            return audit.create(sql, List.of(TENANT));
          });
    }

    @Override
    public void run() throws Exception {
      List<ReadingGenerator.Reading> batch = readings.nextBatch();
      connection.with(
          sql -> {
            PeerAuditRow.AuditHead head = audit.lock(sql, TENANT);
            for (int i = 0; i < batch.size(); i++) {
              head =
                  audit.append(
                      sql, head.next(TENANT, judge(sql, batch.get(i))), i == batch.size() - 1);
            }
            return head;
          });
    }

    private String judge(JdbcConnectionPool.Prepared sql, ReadingGenerator.Reading reading)
        throws SQLException {
      sql.update(
          "INSERT INTO readings VALUES (?, ?, ?, ?, ?)",
          TENANT,
          ReadingGenerator.SUBJECT,
          reading.second(),
          "r" + reading.number(),
          reading.value());
      try (ResultSet mean =
          sql.query(
              "SELECT avg(celsius) FROM readings WHERE tenant_id = ? AND subject = ? AND at > ? AND at <= ?",
              TENANT,
              ReadingGenerator.SUBJECT,
              reading.second() - ReadingGenerator.HOUR,
              reading.second())) {
        mean.next();
        boolean flag = mean.getDouble(1) > ReadingGenerator.MOST;
        flagged += flag ? 1 : 0;
        return "{\"id\":\"r"
            + reading.number()
            + "\",\"measurement_hash\":\""
            + PeerAuditRow.sha256(reading.measurement())
            + "\",\"rule_id\":\"mean\",\"verdict\":\""
            + (flag ? "FLAG" : "CLEAR")
            + "\"}";
      }
    }

    void check() throws Exception {
      ResultChecks.equal(
          readings.made(),
          connection.with(sql -> sql.number("SELECT count(*) FROM readings")),
          "readings");
      ResultChecks.equal(
          readings.made(), connection.with(sql -> audit.verify(sql, TENANT)), "audit rows");
    }

    @Override
    public void close() {
      connection.close();
    }
  }
}
