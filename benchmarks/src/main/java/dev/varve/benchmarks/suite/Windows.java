package dev.varve.benchmarks.suite;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.benchmarks.lab.Backend;
import dev.varve.benchmarks.lab.Checks;
import dev.varve.benchmarks.measure.Contest;
import dev.varve.benchmarks.measure.Sample;
import dev.varve.benchmarks.measure.Target;
import dev.varve.benchmarks.shop.Audit;
import dev.varve.benchmarks.shop.AuditTable;
import dev.varve.benchmarks.shop.Connections;
import dev.varve.telemetry.IngestResult;
import dev.varve.telemetry.Verdict;
import dev.varve.telemetry.VerdictQuery;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/**
 * Telemetry judged by a mean over a window. On both sides an operation is 500 readings in one
 * transaction.
 */
public record Windows(Bench bench) implements Benchmark {
  @Override
  public void run() throws Exception {
    Contest contest = bench.contest();
    for (Backend backend : bench.lab().among(Backend.SQLITE, Backend.POSTGRES)) {
      try (OnVarve varve = new OnVarve(bench.lab().freshStore(backend), Readings.HOUR, false);
          InSql sql = new InSql(backend, bench.lab().freshDatabase(backend))) {
        fill(bench.sized(Readings.HOUR), varve, sql);
        Checks.equal(varve.flagged, sql.flagged, "readings flagged by SQL");
        List<List<Sample>> samples = contest.between(contest.load(1, varve), contest.load(1, sql));
        varve.check();
        sql.check();
        bench
            .report()
            .peer(
                "500 readings with an hour's mean",
                "SQL on " + backend.title(),
                Target.rateAtLeast(10),
                samples.get(0),
                samples.get(1));
      }
      longAgainstShort(backend, false);
      longAgainstShort(backend, true);
    }
  }

  private void longAgainstShort(Backend backend, boolean someLate) throws Exception {
    Contest contest = bench.contest();
    try (OnVarve longer =
            new OnVarve(bench.lab().freshStore(backend), 100 * Readings.HOUR, someLate);
        OnVarve shorter = new OnVarve(bench.lab().freshStore(backend), Readings.HOUR, someLate)) {
      fill(bench.sized(100 * Readings.HOUR), longer, shorter);
      List<List<Sample>> samples =
          contest.between(contest.load(1, longer), contest.load(1, shorter));
      longer.check();
      shorter.check();
      bench
          .report()
          .compare(
              "The same with 100 hours, " + (someLate ? "a tenth late" : "in order"),
              "an hour, on " + backend.title(),
              Target.rateAtLeast(0.8),
              samples.get(0),
              samples.get(1));
    }
  }

  /** Nothing is timed until the window is full. */
  private static void fill(int readings, Sample.Operation first, Sample.Operation second)
      throws Exception {
    for (int done = 0; done < readings; done += Readings.BATCH) {
      first.run();
      second.run();
    }
  }

  private static final class OnVarve implements Sample.Operation, AutoCloseable {
    private final Varve varve;
    private final Tenant tenant;
    private final Readings readings;
    private final long entriesBefore;
    long flagged;

    OnVarve(String store, long window, boolean someLate) {
      varve = Varve.open(store);
      tenant = varve.tenant("default");
      tenant.rules().load(Readings.rules(window), true);
      entriesBefore = tenant.ledger().size();
      readings = new Readings(someLate);
    }

    @Override
    public void run() {
      for (IngestResult result :
          tenant
              .telemetry()
              .ingestAll(readings.nextBatch().stream().map(Readings.Reading::toRecord).toList())) {
        flagged += result.orElseThrow().verdict() == Verdict.FLAG ? 1 : 0;
      }
    }

    void check() {
      Checks.equal(entriesBefore + readings.made(), tenant.ledger().size(), "ledger entries");
      Checks.equal(
          readings.made(), tenant.telemetry().verdicts(VerdictQuery.all()).count(), "verdicts");
    }

    @Override
    public void close() {
      varve.close();
    }
  }

  private static final class InSql implements Sample.Operation, AutoCloseable {
    private static final String TENANT = "default";

    private final Connections connection;
    private final AuditTable audit;
    private final Readings readings = new Readings(false);
    long flagged;

    InSql(Backend backend, String url) throws Exception {
      connection = new Connections(url, 1, true);
      audit = new AuditTable(backend);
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
      List<Readings.Reading> batch = readings.nextBatch();
      connection.with(
          sql -> {
            Audit.Head head = audit.lock(sql, TENANT);
            for (int i = 0; i < batch.size(); i++) {
              head =
                  audit.append(
                      sql, head.next(TENANT, judge(sql, batch.get(i))), i == batch.size() - 1);
            }
            return head;
          });
    }

    private String judge(Connections.Prepared sql, Readings.Reading reading) throws SQLException {
      sql.update(
          "INSERT INTO readings VALUES (?, ?, ?, ?, ?)",
          TENANT,
          Readings.SUBJECT,
          reading.second(),
          "r" + reading.number(),
          reading.value());
      try (ResultSet mean =
          sql.query(
              "SELECT avg(celsius) FROM readings WHERE tenant_id = ? AND subject = ? AND at > ? AND at <= ?",
              TENANT,
              Readings.SUBJECT,
              reading.second() - Readings.HOUR,
              reading.second())) {
        mean.next();
        boolean flag = mean.getDouble(1) > Readings.MOST;
        flagged += flag ? 1 : 0;
        return "{\"id\":\"r"
            + reading.number()
            + "\",\"measurement_hash\":\""
            + Audit.sha256(reading.measurement())
            + "\",\"rule_id\":\"mean\",\"verdict\":\""
            + (flag ? "FLAG" : "CLEAR")
            + "\"}";
      }
    }

    void check() throws Exception {
      Checks.equal(
          readings.made(),
          connection.with(sql -> sql.number("SELECT count(*) FROM readings")),
          "readings");
      Checks.equal(
          readings.made(), connection.with(sql -> audit.verify(sql, TENANT)), "audit rows");
    }

    @Override
    public void close() {
      connection.close();
    }
  }
}
