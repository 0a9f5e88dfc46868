package dev.varve.app.cli.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.server.auth.Scope;
import dev.varve.app.testing.InProcessCli;
import dev.varve.app.testing.InProcessHttpService;
import dev.varve.app.testing.TestHttpClient;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreProvider;
import dev.varve.ports.store.StoreUrl;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.WritableTenantView;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreCommandsTest {
  @TempDir Path dir;
  private InProcessCli cli;
  private String backup;
  private String second;

  @BeforeEach
  void fill() {
    cli = new InProcessCli(dir.resolve("home"));
    backup = dir.resolve("backup.varve").toString();
    second = "sqlite:" + dir.resolve("second.db");
    cli.ok("tenant", "create", "acme");
    cli.ok("catalog", "ensure", "../examples/clients.json", "--tenant", "acme");
    cli.ok("record", "put", "--table", "clients", "../examples/clients.csv", "--tenant", "acme");
  }

  @Test
  void onlyTheFlagNarrowsABackup() {
    cli.env("VARVE_TENANT", "acme");
    assertThat(cli.ok("store", "export", backup, "--json").each("tenants")).containsExactly("2");
    assertThat(cli.refused("store", "import", backup, "--store", second, "--tenant", "acme"))
        .contains("scratch store");
    assertThat(cli.ok("store", "export", backup, "--json", "--tenant", "acme").each("tenants"))
        .containsExactly("1");
    cli.ok("store", "import", backup, "--store", second);
    assertThat(
            cli.ok("record", "query", "--table", "clients", "--json", "--store", second).objects())
        .hasSize(3);
  }

  @Test
  void aCutFileChangesNothingAndAFullStoreIsRefused() throws IOException {
    cli.ok("store", "export", backup);
    assertThat(cli.refused("store", "import", backup)).contains("not empty");
    assertThat(cli.ok("store", "import", backup, "--dry-run").out())
        .startsWith("The backup is whole");
    byte[] whole = Files.readAllBytes(Path.of(backup));
    Files.write(Path.of(backup), Arrays.copyOf(whole, whole.length - 9));
    assertThat(cli.refused("store", "import", backup, "--store", second)).contains("cut short");
    assertThat(cli.input("id,name").refused("store", "import", "-", "--store", second))
        .contains("it is not one");
    assertThat(dir.resolve("second.db")).doesNotExist();
  }

  @Test
  void anExportOverwritesOnlyABackupAndOnlyOnceItIsWhole() throws IOException {
    assertThat(cli.refused("store", "export", dir.resolve("home/varve.db").toString()))
        .contains("is not a backup");
    cli.ok("store", "export", backup);
    assertThat(cli.refused("store", "export", backup, "--tenant", "nobody"))
        .contains("no such tenant");
    cli.ok("store", "import", backup, "--dry-run");
    try (Stream<Path> files = Files.list(dir)) {
      assertThat(files.map(file -> file.getFileName().toString()))
          .containsOnly("home", "backup.varve");
    }
  }

  @Test
  void aMistypedStoreIsRefusedAndTheBackupStays() throws IOException {
    cli.ok("store", "export", backup);
    byte[] good = Files.readAllBytes(Path.of(backup));
    String typo = "sqlite:" + dir.resolve("typo.db");
    String opened = "sqlite:" + dir.resolve("opened.db");
    cli.ok("tenant", "list", "--store", opened);
    String prefixed = "sqlite:" + dir.resolve("home/varve.db") + "?prefix=typo";

    for (String command : List.of("export", "check", "copy", "unfence")) {
      for (List<String> place :
          List.of(
              List.of("--store", typo),
              List.of("--store", opened),
              List.of("--store", opened, "--tenant", "default"),
              List.of("--store", prefixed),
              List.of("--home", dir.resolve("new-home").toString()))) {
        List<String> words = new ArrayList<>(List.of("store", command));
        words.addAll(
            switch (command) {
              case "export" -> List.of(backup);
              case "copy" -> List.of("--to", second);
              default -> List.of();
            });
        words.addAll(place);
        assertThat(cli.refused(words.toArray(String[]::new)))
            .as("%s", words)
            .contains("Cannot " + command + " the store", "does not exist");
      }
    }

    assertThat(Path.of(backup)).hasBinaryContent(good);
    assertThat(dir.resolve("typo.db")).doesNotExist();
    cli.ok("store", "copy", "--to", second);
  }

  @Test
  void aCopyFencesTheOldSideUntilItIsCalledOff() {
    assertThat(
            cli.refused(
                "store",
                "copy",
                "--replace",
                "--to",
                "sqlite:" + dir.resolve("home/../home/varve.db")))
        .contains("the source itself");
    assertThat(cli.ok("store", "copy", "--to", second).out())
        .contains("Copied 2 tenants", "both sides are equal");
    assertThat(cli.ok("store", "copy", "--to", second).out()).contains("already been made");
    String[] delete = {"record", "delete", "--table", "clients", "c-1", "--tenant", "acme"};
    assertThat(cli.run(delete).err()).contains("varve store unfence");
    assertThat(cli.ok("store", "unfence").out()).isEqualTo("Unfenced 2 tenants.\n");
    cli.ok(delete);
  }

  @Test
  void checkExitsWithOneAndNamesTheDamage() {
    assertThat(cli.ok("store", "check").out()).startsWith("The store is clean").contains("rows 3");
    StoreUrl url = StoreUrl.parse("sqlite:" + dir.resolve("home/varve.db"));
    Partition acme = new Partition("acme");
    try (Store store = StoreProvider.find(url).orElseThrow().open(url)) {
      store.write(
          Set.of(acme),
          transaction -> {
            new WritableTenantView(acme, transaction).clear(Keyspace.Family.INDEX.all());
            return true;
          });
    }
    InProcessCli.Result result = cli.run("store", "check");
    assertThat(result.status()).isOne();
    assertThat(result.out())
        .contains("acme: In table clients", "missing from index by_email", "Found 3 problems");
  }

  @Test
  void checkHoldsALedgerToItsCheckpointAndSaysWhatThatLeavesOut() throws IOException {
    String note = cli.ok("ledger", "checkpoint", "--tenant", "acme").out();
    String file = Files.writeString(dir.resolve("acme.checkpoint"), note).toString();
    cli.ok("tenant", "set", "acme", "max_tables=9");
    assertThat(cli.ok("store", "check", "--tenant", "acme", "--checkpoint", file).out())
        .contains("checkpoints 1", "Not covered: entries without checkpoint 1.");
    assertThat(cli.run("store", "check", "--public-key", file).status()).isEqualTo(2);
    cli.ok("tenant", "delete", "acme", "--yes");
    InProcessCli.Result result = cli.run("store", "check", "--checkpoint", file);
    assertThat(result.status()).isOne();
    assertThat(result.out()).contains("is of a tenant that the store lacks");
  }

  @Test
  void deletingATenantTakesItsName() {
    assertThat(cli.refused("tenant", "delete", "acme")).contains("Type its name", "--yes");
    cli.input("y\n").refused("tenant", "delete", "acme");
    cli.ok("tenant", "show", "acme");
    cli.input("acme\r\n").ok("tenant", "delete", "acme");
    assertThat(cli.refused("tenant", "delete", "acme", "--yes")).contains("no such tenant");
  }

  @Test
  void aDeletedTenantsTokensStayDeadWhenTheNameIsUsedAgain() {
    try (InProcessHttpService service = new InProcessHttpService(dir, null)) {
      TestHttpClient old = service.newTenant("acme");
      assertThat(old.get("/v1/tables").status()).isEqualTo(200);
      assertThat(old.send("DELETE", "/v1/admin/tenants/acme", "").status()).isEqualTo(403);
      assertThat(service.admin().send("DELETE", "/v1/admin/tenants/acme", "").status())
          .isEqualTo(204);
      assertThat(old.get("/v1/tables").status()).isEqualTo(401);
      service.admin().send("POST", "/v1/admin/tenants", "{\"tenant\":\"acme\"}");
      assertThat(old.get("/v1/tables").status()).isEqualTo(401);
      assertThat(service.with(service.token("acme", Scope.all(false))).get("/v1/tables").status())
          .isEqualTo(200);
    }
  }
}
