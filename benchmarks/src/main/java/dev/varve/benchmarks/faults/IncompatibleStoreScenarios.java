package dev.varve.benchmarks.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.benchmarks.faults.load.FaultWorkload;
import dev.varve.benchmarks.lab.BenchmarkBackend;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreProvider;
import dev.varve.ports.store.StoreUrl;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * Fault scenarios with stores that Varve must refuse and leave unchanged: another program's file or
 * table, and a newer format version.
 */
final class IncompatibleStoreScenarios {
  private static final Key FORMAT = Key.of(Partition.SYSTEM, Space.STATE, new byte[] {'F'});
  private static final String OTHERS_TABLE = "CREATE TABLE varve_state AS SELECT 'kept' AS note";

  private IncompatibleStoreScenarios() {}

  static String foreign(ScenarioContext scenarioContext) throws IOException, SQLException {
    List<String> said = new ArrayList<>();
    if (scenarioContext.backend() != BenchmarkBackend.POSTGRES) {
      boolean sqlite = scenarioContext.backend() == BenchmarkBackend.SQLITE;
      String text = "A list of things to buy.\n".repeat(100);
      Path file = Files.writeString(scenarioContext.home().resolve("notes.txt"), text);
      said.add(
          refused(
              scenarioContext,
              (sqlite ? "sqlite:" : "fdb:") + file,
              sqlite ? "not a SQLite database" : "not a cluster file"));
      ResultChecks.equal(text, Files.readString(file), "the file");
    }
    if (scenarioContext.backend() != BenchmarkBackend.FDB) {
      String database =
          scenarioContext.benchmarkEnvironment().freshDatabase(scenarioContext.backend());
      try (Connection connection = DriverManager.getConnection(database);
          Statement sql = connection.createStatement()) {
        sql.execute(OTHERS_TABLE);
        String store =
            scenarioContext.backend() == BenchmarkBackend.SQLITE
                ? database.replaceAll("^jdbc:|\\?.*", "")
                : database;
        said.add(refused(scenarioContext, store, "not Varve's"));
        try (ResultSet row = sql.executeQuery("SELECT note FROM varve_state")) {
          ResultChecks.require(
              row.next() && row.getString(1).equals("kept") && !row.next(),
              "the table is as it was");
        }
      }
    }
    return said.toString();
  }

  static String newer(ScenarioContext scenarioContext) throws IOException {
    String store = scenarioContext.freshStore();
    try (FaultWorkload workload = scenarioContext.workload(store)) {
      byte[] present = swapFormat(store, "999".getBytes(UTF_8));
      String said = refused(scenarioContext, store, "format version 999");
      ResultChecks.equal(
          "999", new String(swapFormat(store, present), UTF_8), "the format after the refusal");
      workload.auditAndCheck(store);
      return said;
    }
  }

  private static String refused(ScenarioContext scenarioContext, String store, String words)
      throws IOException {
    CommandResult serve = CommandResult.of(scenarioContext.launcher(store), "serve", "--port", "0");
    serve.requireRefusal(3, words);
    return serve.output();
  }

  private static byte[] swapFormat(String text, byte[] format) {
    StoreUrl url = StoreUrl.parse(text);
    try (Store store = StoreProvider.find(url).orElseThrow().open(url)) {
      return store.write(
          Set.of(Partition.SYSTEM),
          keys -> {
            byte[] before = Objects.requireNonNull(keys.get(FORMAT));
            keys.put(FORMAT, format);
            return before;
          });
    }
  }
}
