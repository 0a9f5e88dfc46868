package dev.varve.benchmarks.faults;

import dev.varve.benchmarks.faults.load.BoundedWaits;
import dev.varve.benchmarks.faults.load.FaultWorkload;
import dev.varve.benchmarks.faults.load.RequestTracker;
import dev.varve.benchmarks.lab.BenchmarkBackend;
import dev.varve.benchmarks.lab.BenchmarkEnvironment;
import dev.varve.benchmarks.lab.VarveServiceProcess;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.TreeSet;

/**
 * Fault scenarios in which the database cannot write, because its disk is full or it is read-only.
 */
final class DiskFaultScenarios {
  private DiskFaultScenarios() {}

  /** The database's disk fills under load, and is freed. */
  static String full(ScenarioContext scenarioContext) throws IOException {
    try (TmpfsVolume volume = new TmpfsVolume();
        BenchmarkEnvironment environment =
            new BenchmarkEnvironment(List.of(scenarioContext.backend()), volume.folder())) {
      String store = environment.freshStore(scenarioContext.backend());
      try (FaultWorkload workload = scenarioContext.workload(store);
          VarveServiceProcess service = scenarioContext.serve(store)) {
        RequestTracker tracker = workload.start(service.httpPort());
        workload.awaitProgress();
        volume.fill();
        workload.await("the full disk is reported", () -> !tracker.errors().isEmpty());
        BoundedWaits.pause(Duration.ofSeconds(1));
        volume.free();
        boolean ended =
            DatabaseOutageScenario.restartIfDown(environment, scenarioContext.backend());
        workload.awaitProgress();
        return tracker.errors()
            + (ended ? "; the database had to be started again; " : "; ")
            + ScenarioContext.conclude(workload, service, store);
      }
    }
  }

  static String readOnly(ScenarioContext scenarioContext) throws IOException, SQLException {
    return scenarioContext.backend() == BenchmarkBackend.SQLITE
        ? readOnlyFile(scenarioContext)
        : readOnlyServer(scenarioContext);
  }

  /** The file system turns read-only after a crash, with commits still in the write-ahead log. */
  private static String readOnlyFile(ScenarioContext scenarioContext) throws IOException {
    try (TmpfsVolume volume = new TmpfsVolume()) {
      String store = "sqlite:" + volume.folder().resolve("store.db");
      try (FaultWorkload workload = scenarioContext.workload(store)) {
        try (VarveServiceProcess service = scenarioContext.serve(store)) {
          workload.start(service.httpPort());
          workload.awaitProgress();
        }
        workload.stop();
        CommandResult crashed = refusedWrite(scenarioContext, volume, store);
        workload.auditAndCheck(store);
        // The check closed the file cleanly, which leaves no log beside it.
        CommandResult closed = refusedWrite(scenarioContext, volume, store);
        workload.auditAndCheck(store);
        return new TreeSet<>(List.of(crashed.output(), closed.output()))
            + "; "
            + workload.acknowledged()
            + " acknowledged steps are each there once";
      }
    }
  }

  private static CommandResult refusedWrite(
      ScenarioContext scenarioContext, TmpfsVolume volume, String store) throws IOException {
    volume.remount("ro");
    CommandResult write =
        CommandResult.of(scenarioContext.launcher(store), "tenant", "create", "other");
    volume.remount("rw");
    write.requireRefusal(3, "read-only");
    return write;
  }

  /** PostgreSQL turns read-only under load, as a primary does that is demoted, and back. */
  private static String readOnlyServer(ScenarioContext scenarioContext)
      throws IOException, SQLException {
    String store = scenarioContext.freshStore();
    try (Connection connection =
            DriverManager.getConnection(
                scenarioContext.benchmarkEnvironment().freshDatabase(BenchmarkBackend.POSTGRES));
        Statement sql = connection.createStatement();
        FaultWorkload workload = scenarioContext.workload(store);
        VarveServiceProcess service = scenarioContext.serve(store)) {
      RequestTracker tracker = workload.start(service.httpPort());
      workload.awaitProgress();
      try {
        sql.execute("ALTER SYSTEM SET default_transaction_read_only = on");
        sql.execute("SELECT pg_reload_conf()");
        workload.await(
            "writes are refused", () -> tracker.errors().toString().contains("read-only"));
      } finally {
        sql.execute("ALTER SYSTEM RESET default_transaction_read_only");
        sql.execute("SELECT pg_reload_conf()");
      }
      workload.awaitProgress();
      return tracker.errors() + "; " + ScenarioContext.conclude(workload, service, store);
    }
  }
}
