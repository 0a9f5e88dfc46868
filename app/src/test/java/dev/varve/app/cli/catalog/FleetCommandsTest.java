package dev.varve.app.cli.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.GrpcServer;
import dev.varve.app.testing.InProcessCli;
import dev.varve.app.testing.SampleSchemas;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.schema.TableSchema;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Rolling a schema out, through a service. */
class FleetCommandsTest {
  private static final String LOOSE =
      SampleSchemas.NOTES
          .replace("true", "false")
          .replace("\"notes\",", "\"notes\", \"version\": 1,");
  private static final String UNIQUE =
      SampleSchemas.NOTES.replace("\"notes\",", "\"notes\", \"version\": 2,");

  @TempDir Path home;
  GrpcServer server;
  InProcessCli admin;
  Table<Row> acmesNotes;

  @BeforeEach
  void serve() {
    server = GrpcServer.inMemory(home);
    IntStream.range(0, 20).forEach(i -> server.store().tenants().create("t" + i));
    server.store().tenants().create("acme");
    admin = server.cli(home, "");
    admin.input(LOOSE).ok("catalog", "ensure", "-", "--all-tenants");
    acmesNotes = server.store().tenant("acme").table("notes");
    acmesNotes.putAll(
        List.of(Row.of("id", "a").with("body", "same"), Row.of("id", "b").with("body", "same")));
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void aTenantThatRefusesIsReportedAndASecondRunResumes() {
    InProcessCli.Result first = admin.input(UNIQUE).run("catalog", "ensure", "-", "--all-tenants");
    assertThat(first.status()).isEqualTo(1);
    assertThat(first.out())
        .contains("acme: Cannot change table notes", "notes: 21 changed, 1 failed.");

    InProcessCli.Result fleet = admin.ok("catalog", "fleet", "--table", "notes", "--json");
    assertThat(fleet.each("tenants")).containsExactly("21", "1");
    assertThat(fleet.each("stragglers")).containsExactly("[]", "[acme]");

    acmesNotes.delete("b");
    assertThat(admin.ok("catalog", "ensure", "-", "--all-tenants").out())
        .contains("notes: 1 changed, 21 unchanged, 0 failed.");
    assertThat(admin.ok("catalog", "fleet", "--table", "notes").out())
        .contains("Every tenant is at");
  }

  @Test
  void aFailedCanaryStopsTheRolloutUntilItIsResumed() {
    InProcessCli.Result stopped =
        admin
            .input(UNIQUE)
            .run(
                "catalog",
                "ensure",
                "-",
                "--all-tenants",
                "--canary",
                "acme,t3",
                "--waves",
                "10,100",
                "--new-tenants");
    assertThat(stopped.status()).isEqualTo(1);
    assertThat(stopped.out()).contains("notes: 1 failed.");
    assertThat(stopped.err()).contains("is stopped at the canaries", "--resume");
    assertThat(admin.ok("catalog", "fleet", "--table", "notes").out())
        .contains(
            "22 tenants are not yet at",
            "rows_do_not_fit: 1 tenant (acme)",
            "New tenants get this table.")
        .doesNotContain("same");
    assertThat(admin.ok("catalog", "fleet", "--table", "notes", "--pause", "--json").each("state"))
        .containsExactly("paused");

    acmesNotes.delete("b");
    assertThat(admin.ok("catalog", "fleet", "--table", "notes", "--resume").out())
        .contains("is finished: 22 of 22 tenants");
    admin.ok("tenant", "create", "late");
    assertThat(admin.ok("catalog", "fleet", "--table", "notes").out())
        .contains("Every tenant is at");
  }

  @Test
  void jsonThatLacksTheTenantsOfAnotherProcessSaysSo() {
    admin.input(UNIQUE).run("catalog", "ensure", "-", "--all-tenants", "--max-failures", "1");
    admin.ok("catalog", "fleet", "--table", "notes", "--pause");

    InProcessCli.Result joined =
        admin.run("catalog", "ensure", "-", "--all-tenants", "--max-failures", "1", "--json");

    assertThat(joined.out()).isEmpty();
    assertThat(joined.err()).contains("no line for 1 tenant");
  }

  @Test
  void aRolloutOfAStaleSchemaIsNotShownAsIfItHadChangedTheTenants() {
    acmesNotes.delete("b");
    admin.input(UNIQUE).ok("catalog", "ensure", "-", "--all-tenants");
    admin.input(LOOSE).ok("catalog", "ensure", "-", "--all-tenants");

    assertThat(admin.ok("catalog", "fleet", "--table", "notes").out())
        .contains("stale in 22 tenants");
  }

  @Test
  void aDetachedRolloutIsLeftToAService() {
    InProcessCli.Result started =
        admin.input(UNIQUE).ok("catalog", "ensure", "-", "--all-tenants", "--detach");

    assertThat(started.out())
        .contains("is running: 0 of 22 tenants", "Nothing is working on it now");
  }

  @Test
  void rolloutOptionsThatMakeNoSenseAreRefused() {
    admin.input(UNIQUE);
    assertThat(admin.refused("catalog", "ensure", "-", "--canary", "acme"))
        .contains("Add --all-tenants");
    assertThat(admin.refused("catalog", "ensure", "-", "--all-tenants", "--waves", "1,ten"))
        .contains("whole percentage");
    assertThat(admin.refused("catalog", "ensure", "-", "--all-tenants", "--waves", "10,50"))
        .contains("end with 100");
    assertThat(admin.refused("catalog", "ensure", "-", "--all-tenants", "--canary", "nobody"))
        .contains("no such tenant");
    assertThat(admin.refused("catalog", "fleet", "--table", "notes", "--pause", "--resume"))
        .contains("exclude each other");
    assertThat(admin.refused("catalog", "fleet", "--table", "other", "--pause"))
        .contains("it has had none");
  }

  @Test
  void aChangeThatIsNotWaitedForShowsAsABackfill() {
    InProcessCli acme = server.cli(home, "acme").input(UNIQUE);

    assertThat(acme.ok("catalog", "ensure", "-", "--no-wait").out()).contains("yet to be checked");
    assertThat(acme.ok("catalog", "list").out()).contains("0 rows so far");
    assertThat(admin.ok("catalog", "fleet", "--table", "notes").out())
        .containsPattern("acme .* backfilling");
    assertThat(admin.refused("catalog", "fleet", "--table", "nots")).contains("no tenant has it");
  }

  @Test
  void codegenWritesItsOwnFileAgainButNobodyElses() throws IOException {
    InProcessCli acme = server.cli(home, "acme");
    String[] command = {
      "catalog", "codegen", "--table", "notes", "--package", "a.b", "--output", home.toString()
    };
    Path file = home.resolve("a/b/NotesRow.java");

    acme.ok(command);
    acme.ok(command);
    assertThat(file)
        .content()
        .isEqualTo(acme.ok(Arrays.copyOf(command, 6)).out())
        .contains("package a.b;", TableSchema.parse(LOOSE).fingerprint().toString());

    Files.writeString(file, "class Mine {}");
    assertThat(acme.refused(command)).contains("did not write");
    assertThat(file).hasContent("class Mine {}");
  }
}
