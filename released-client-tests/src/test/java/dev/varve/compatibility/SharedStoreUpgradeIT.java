package dev.varve.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.StoreAdmin;
import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.compatibility.VarveBuild.BuildAnswer;
import dev.varve.compatibility.VarveBuild.BuildServer;
import dev.varve.error.VarveException;
import dev.varve.records.Row;
import dev.varve.schema.TableSchema;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Follows docs/upgrading.md with a released server and a current one on one store, but leaves the
 * released one running when format 2 is first used. The libraries on the class path are the
 * released ones too.
 */
class SharedStoreUpgradeIT {
  private static final String COLUMNS =
      "\"primary_key\":[\"id\"],\"columns\":[{\"name\":\"id\",\"type\":\"text\"},{\"name\":\"n\",\"type\":\"int32\"}]}";

  @TempDir Path home;
  private String token = "";

  private BuildAnswer put(BuildServer server, String table, String id, int n) throws Exception {
    return server.call(
        token,
        "POST",
        "/v1/tables/" + table + "/records",
        "{\"id\":\"" + id + "\",\"n\":" + n + "}");
  }

  private BuildAnswer get(BuildServer server, String path) throws Exception {
    return server.call(token, "GET", path, "");
  }

  @Test
  void theReleaseSharesAStoreUntilItHoldsNewerDataAndThenTouchesNothing() throws Exception {
    VarveBuild released = VarveBuild.released(home);
    VarveBuild current = VarveBuild.current(home);
    String url = "sqlite:" + home.resolve("varve.db");
    try (Varve library = Varve.open(url);
        StoreAdmin backups = StoreAdmin.open(url)) {
      Tenant embedded = library.tenant("default");
      embedded.catalog().ensure(TableSchema.parse("{\"name\":\"plain\"," + COLUMNS));
      token = released.ok("token", "issue", "--tenant", "default");
      try (BuildServer old = released.serve();
          BuildServer upgraded = current.serve()) {
        bothServersWork(old, upgraded);
        current.ok("tenant", "create", "later");
        assertThat(library.tenant("later").ledger().verify().intact()).isTrue();
        backups.check(finding -> assertThat(finding.problem()).isNull());

        String people = "{\"name\":\"people\",\"audit\":\"versions\"," + COLUMNS;
        assertThat(upgraded.call(token, "PUT", "/v1/tables/people", people).status())
            .isBetween(200, 201);
        assertThat(put(upgraded, "people", "ann", 1).status()).isEqualTo(200);
        String ledger = get(upgraded, "/v1/ledger").text();

        theServerRefuses(old);
        theLibraryRefuses(library, backups);
        assertThat(get(upgraded, "/v1/ledger").text()).isEqualTo(ledger);
        assertThat(get(upgraded, "/v1/tables/people/versions/ann").text()).contains("\"n\":1");
      }
    }
    String backup = home.resolve("backup").toString();
    current.ok("store", "export", backup);
    assertThat(released.run("record", "get", "--table", "plain", "a").text())
        .contains("format version 2");
    assertThat(
            released
                .run("store", "import", backup, "--store", "sqlite:" + home.resolve("other.db"))
                .text())
        .contains("format version 2");
    current.ok("store", "check");
  }

  private void bothServersWork(BuildServer old, BuildServer upgraded) throws Exception {
    for (int n = 0; n < 4; n++) {
      assertThat(put(n % 2 == 0 ? old : upgraded, "plain", "a", n).status()).isEqualTo(200);
      assertThat(get(n % 2 == 0 ? upgraded : old, "/v1/tables/plain/records/a").text())
          .contains("\"n\":" + n);
    }
  }

  private void theServerRefuses(BuildServer old) throws Exception {
    assertThat(
            List.of(
                put(old, "people", "ann", 2),
                put(old, "plain", "a", 9),
                get(old, "/v1/tables/people/records/ann")))
        .allSatisfy(
            answer -> assertThat(answer.status()).as(answer.text()).isGreaterThanOrEqualTo(400));
    // It remembers for a second or two that the store was usable.
    for (int tries = 0; tries < 100 && get(old, "/health/readiness").status() == 200; tries++) {
      Thread.sleep(100);
    }
    assertThat(get(old, "/health/readiness").status()).isEqualTo(503);
  }

  /** A library never checks the store's version again, so only the ledger's head stops it. */
  private static void theLibraryRefuses(Varve library, StoreAdmin backups) {
    Tenant tenant = library.tenant("default");
    List<ThrowingCallable> calls =
        List.of(
            () -> tenant.table("people").get("ann"),
            () -> tenant.table("people").put(Row.of("id", "ann")),
            () -> tenant.table("plain").delete("a"),
            () -> tenant.catalog().drop("people"),
            () -> tenant.ledger().expire(),
            () -> library.tenants().delete("default"),
            () -> backups.exportTo(OutputStream.nullOutputStream()));
    calls.forEach(call -> assertThatThrownBy(call).isInstanceOf(VarveException.class));
  }
}
