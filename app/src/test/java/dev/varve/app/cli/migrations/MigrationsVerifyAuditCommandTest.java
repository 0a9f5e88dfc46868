package dev.varve.app.cli.migrations;

import static dev.varve.app.cli.migrations.MigrationProjectFixture.sql;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessCli;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MigrationsVerifyAuditCommandTest {
  @TempDir Path root;

  /** Two tenants' chains of six rows, three a second, whose ids run against their links. */
  private static void fill(String db) throws NoSuchAlgorithmException {
    List<String> rows = new ArrayList<>();
    for (String tenant : List.of("a", "b")) {
      String previous = "0".repeat(64);
      for (int i = 0; i < 6; i++) {
        List<String> fields =
            List.of(
                tenant + (9 - i),
                tenant,
                String.valueOf(100 + i / 3),
                "did:web:x",
                "made",
                "{\"é\": " + i + "}");
        rows.add("('" + String.join("', '", fields) + "', '" + previous + "')");
        previous =
            HexFormat.of()
                .formatHex(
                    MessageDigest.getInstance("SHA-256")
                        .digest(String.join("\u001f", fields).getBytes(UTF_8)));
      }
    }
    sql(
        db,
        "CREATE TABLE t_audit (audit_id text, tenant_id text, event_at bigint, actor_did text, event_type text, payload_json text, prev_audit_hash text)",
        "INSERT INTO t_audit VALUES " + String.join(", ", rows));
  }

  private InProcessCli.Result verify(String db, String table) {
    return new InProcessCli(root)
        .run("migrations", "verify-audit", "--db", db, "--table", table, "--json");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "SELECT 1 | intact | null",
        "DELETE FROM t_audit WHERE audit_id = 'a9' | trimmed | null",
        "DELETE FROM t_audit WHERE tenant_id = 'a' AND event_at = 100 | trimmed | null",
        "DELETE FROM t_audit WHERE audit_id = 'a8' | broken | a7",
        "DELETE FROM t_audit WHERE audit_id IN ('a9', 'a6') | broken | a5",
        "UPDATE t_audit SET payload_json = '{}' WHERE audit_id = 'a9' | broken | a8",
        "UPDATE t_audit SET actor_did = NULL WHERE audit_id = 'a6' | broken | a6",
        "INSERT INTO t_audit SELECT * FROM t_audit WHERE audit_id = 'a4' | broken | a4",
        "INSERT INTO t_audit SELECT 'ax', 'a', 101, '', '', '', prev_audit_hash FROM t_audit WHERE audit_id = 'a4' | broken | ax"
      })
  void aRemovedStartIsToldFromABreak(String change, String status, String at) throws Exception {
    String db = root.resolve("shop.db").toString();
    fill(db);
    sql(db, change);
    InProcessCli.Result result = verify(db, "t_audit");
    assertThat(result.each("status")).containsExactly(status, "intact");
    assertThat(result.each("audit_id")).containsExactly(at, "null");
    assertThat(result.status()).isEqualTo(status.equals("broken") ? 1 : 0);
  }

  @Test
  void postgresIsReadTheSameWay() throws Exception {
    String db = MigrationProjectFixture.postgres();
    fill(db);
    sql(
        db,
        "ALTER TABLE t_audit ALTER event_at TYPE timestamptz USING to_timestamp(event_at)",
        "DELETE FROM t_audit WHERE audit_id = 'b6'");
    assertThat(verify(db, "t_audit").each("status")).containsExactly("intact", "broken");
    assertThat(verify(db, "t_audit; DROP TABLE t_audit").err()).contains("no such table");
  }

  @Test
  void aMissingFileIsNamedAsMissingAndNotMade() {
    Path missing = root.resolve("nope.db");
    for (InProcessCli.Result result :
        List.of(
            verify(missing.toString(), "x"),
            new InProcessCli(root).run("catalog", "import", "sqlite:" + missing))) {
      assertThat(result.status()).isEqualTo(2);
      assertThat(result.err()).contains("Cannot open " + missing + ": there is no such file.");
    }
    assertThat(missing).doesNotExist();
  }
}
