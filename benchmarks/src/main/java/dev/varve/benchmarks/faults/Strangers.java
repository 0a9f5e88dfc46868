package dev.varve.benchmarks.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.benchmarks.faults.load.Workload;
import dev.varve.benchmarks.lab.Backend;
import dev.varve.benchmarks.lab.Checks;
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

/** Stores that this Varve must refuse, and leave as they are. */
final class Strangers {
  private static final Key FORMAT = Key.of(Partition.SYSTEM, Space.STATE, new byte[] {'F'});
  private static final String OTHERS_TABLE = "CREATE TABLE varve_state AS SELECT 'kept' AS note";

  private Strangers() {}

  static String foreign(Stage stage) throws IOException, SQLException {
    List<String> said = new ArrayList<>();
    if (stage.backend() != Backend.POSTGRES) {
      boolean sqlite = stage.backend() == Backend.SQLITE;
      String text = "A list of things to buy.\n".repeat(100);
      Path file = Files.writeString(stage.home().resolve("notes.txt"), text);
      said.add(
          refused(
              stage,
              (sqlite ? "sqlite:" : "fdb:") + file,
              sqlite ? "not a SQLite database" : "not a cluster file"));
      Checks.equal(text, Files.readString(file), "the file");
    }
    if (stage.backend() != Backend.FDB) {
      String database = stage.lab().freshDatabase(stage.backend());
      try (Connection connection = DriverManager.getConnection(database);
          Statement sql = connection.createStatement()) {
        sql.execute(OTHERS_TABLE);
        String store =
            stage.backend() == Backend.SQLITE ? database.replaceAll("^jdbc:|\\?.*", "") : database;
        said.add(refused(stage, store, "not Varve's"));
        try (ResultSet row = sql.executeQuery("SELECT note FROM varve_state")) {
          Checks.require(
              row.next() && row.getString(1).equals("kept") && !row.next(),
              "the table is as it was");
        }
      }
    }
    return said.toString();
  }

  static String newer(Stage stage) throws IOException {
    String store = stage.freshStore();
    try (Workload workload = stage.workload(store)) {
      byte[] present = swapFormat(store, "999".getBytes(UTF_8));
      String said = refused(stage, store, "format version 999");
      Checks.equal(
          "999", new String(swapFormat(store, present), UTF_8), "the format after the refusal");
      workload.auditAndCheck(store);
      return said;
    }
  }

  private static String refused(Stage stage, String store, String words) throws IOException {
    Ran serve = Ran.of(stage.launcher(store), "serve", "--port", "0");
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
