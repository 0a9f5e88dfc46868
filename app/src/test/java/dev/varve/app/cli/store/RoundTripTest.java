package dev.varve.app.cli.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessCli;
import dev.varve.app.testing.TestBackend;
import dev.varve.testservers.TestCorpus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opentest4j.TestAbortedException;

/**
 * Chinook, with telemetry and parked events, moves from SQLite through the other backends and back.
 */
class RoundTripTest {
  @TempDir Path dir;

  @Test
  void exportsAreEqualChecksAreCleanAndTheFirstCheckpointHolds() throws IOException {
    Path chinook = TestCorpus.path("chinook/Chinook_Sqlite.sql");
    try (TestBackend.EmptyStore postgres = TestBackend.POSTGRESQL.emptyStore(dir)) {
      TestBackend.EmptyStore fdb;
      try {
        fdb = TestBackend.FOUNDATIONDB.emptyStore(dir);
      } catch (TestAbortedException noServer) {
        // As much as can be tried is, and the test still shows as skipped.
        travel(chinook, List.of(postgres.url()));
        throw noServer;
      }
      try (fdb) {
        travel(chinook, List.of(postgres.url(), fdb.url()));
      }
    }
  }

  private void travel(Path chinook, List<String> away) throws IOException {
    InProcessCli cli = new InProcessCli(dir);
    cli.ok("catalog", "import", chinook.toString(), "--with-rows");
    cli.ok("rules", "load", "../examples/boiler-rules.json", "--allow-unsigned");
    cli.ok("telemetry", "ingest", "../examples/boiler.csv", "--subject", "boiler");
    cli.input(
        "{\"id\":\"e1\",\"table\":\"Genre\",\"type\":\"insert\",\"row\":{\"GenreId\":99,\"Mood\":\"calm\"}}");
    assertThat(cli.ok("event", "apply", "-", "--json").each("outcome")).contains("parked");
    Path checkpoint =
        Files.writeString(dir.resolve("checkpoint"), cli.ok("ledger", "checkpoint").out());
    Path first = dir.resolve("first.varve");
    Path latest = dir.resolve("latest.varve");
    cli.ok("store", "export", first.toString());

    String sqlite = "sqlite:" + dir.resolve("varve.db");
    for (String to : Stream.concat(away.stream(), Stream.of(sqlite)).toList()) {
      if (to.equals(sqlite)) {
        // A way back that had nothing to bring would prove little.
        cli.ok("record", "delete", "--table", "Track", "1");
        cli.ok("store", "export", first.toString());
        cli.ok("store", "copy", "--to", to, "--replace");
      } else {
        cli.ok("store", "copy", "--to", to);
      }
      cli.env("VARVE_STORE", to);
      cli.ok("store", "export", latest.toString());
      assertThat(Files.mismatch(first, latest)).as(to).isEqualTo(-1);
      assertThat(cli.ok("store", "check").out())
          .contains(
              to.equals(sqlite) ? "rows 15,606" : "rows 15,607", "pending events 1", "verdicts");
      cli.ok("ledger", "verify", "--checkpoint", checkpoint.toString());
    }
    cli.ok("record", "delete", "--table", "Track", "2");
  }
}
