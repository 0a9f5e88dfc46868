package dev.varve.benchmarks.faults;

import dev.varve.benchmarks.faults.load.Traffic;
import dev.varve.benchmarks.faults.load.Waits;
import dev.varve.benchmarks.faults.load.Workload;
import dev.varve.benchmarks.lab.Backend;
import dev.varve.benchmarks.lab.Lab;
import dev.varve.benchmarks.lab.Service;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.TreeSet;

/** A database that cannot write. */
final class Disks {
  private Disks() {}

  /** The database's disk fills under load, and is freed. */
  static String full(Stage stage) throws IOException {
    try (Volume volume = new Volume();
        Lab lab = new Lab(List.of(stage.backend()), volume.folder())) {
      String store = lab.freshStore(stage.backend());
      try (Workload workload = stage.workload(store);
          Service service = stage.serve(store)) {
        Traffic traffic = workload.start(service.httpPort());
        workload.awaitProgress();
        volume.fill();
        workload.await("the full disk is reported", () -> !traffic.errors().isEmpty());
        Waits.pause(Duration.ofSeconds(1));
        volume.free();
        boolean ended = Outages.revive(lab, stage.backend());
        workload.awaitProgress();
        return traffic.errors()
            + (ended ? "; the database had to be started again; " : "; ")
            + Stage.conclude(workload, service, store);
      }
    }
  }

  static String readOnly(Stage stage) throws IOException, SQLException {
    return stage.backend() == Backend.SQLITE ? readOnlyFile(stage) : readOnlyServer(stage);
  }

  /** The file system turns read-only after a crash, with commits still in the write-ahead log. */
  private static String readOnlyFile(Stage stage) throws IOException {
    try (Volume volume = new Volume()) {
      String store = "sqlite:" + volume.folder().resolve("store.db");
      try (Workload workload = stage.workload(store)) {
        try (Service service = stage.serve(store)) {
          workload.start(service.httpPort());
          workload.awaitProgress();
        }
        workload.stop();
        Ran crashed = refusedWrite(stage, volume, store);
        workload.auditAndCheck(store);
        // The check closed the file cleanly, which leaves no log beside it.
        Ran closed = refusedWrite(stage, volume, store);
        workload.auditAndCheck(store);
        return new TreeSet<>(List.of(crashed.output(), closed.output()))
            + "; "
            + workload.acknowledged()
            + " acknowledged steps are each there once";
      }
    }
  }

  private static Ran refusedWrite(Stage stage, Volume volume, String store) throws IOException {
    volume.remount("ro");
    Ran write = Ran.of(stage.launcher(store), "tenant", "create", "other");
    volume.remount("rw");
    write.requireRefusal(3, "read-only");
    return write;
  }

  /** PostgreSQL turns read-only under load, as a primary does that is demoted, and back. */
  private static String readOnlyServer(Stage stage) throws IOException, SQLException {
    String store = stage.freshStore();
    try (Connection connection =
            DriverManager.getConnection(stage.lab().freshDatabase(Backend.POSTGRES));
        Statement sql = connection.createStatement();
        Workload workload = stage.workload(store);
        Service service = stage.serve(store)) {
      Traffic traffic = workload.start(service.httpPort());
      workload.awaitProgress();
      try {
        sql.execute("ALTER SYSTEM SET default_transaction_read_only = on");
        sql.execute("SELECT pg_reload_conf()");
        workload.await(
            "writes are refused", () -> traffic.errors().toString().contains("read-only"));
      } finally {
        sql.execute("ALTER SYSTEM RESET default_transaction_read_only");
        sql.execute("SELECT pg_reload_conf()");
      }
      workload.awaitProgress();
      return traffic.errors() + "; " + Stage.conclude(workload, service, store);
    }
  }
}
