package dev.varve.app.cli.imports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.app.testing.InProcessCli;
import dev.varve.catalog.HistoryEntry;
import dev.varve.error.VarveException;
import dev.varve.records.Row;
import dev.varve.schema.SchemaChange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImportHistoryTest extends ImportFixture {
  private Path migrations(String... files) throws IOException {
    for (int i = 0; i < files.length; i++) {
      write("m/" + (i + 9) + "_step.sql", files[i]);
    }
    return home.resolve("m");
  }

  @Test
  void eachMigrationThatChangedATableIsAGeneration() throws IOException {
    Path folder =
        migrations(
            "CREATE TABLE t (id INT PRIMARY KEY, a TEXT, b TEXT); CREATE TABLE old (x)",
            "CREATE TABLE n (b TEXT, a TEXT, id INTEGER PRIMARY KEY); DROP TABLE t; ALTER TABLE n RENAME TO t",
            "ALTER TABLE t DROP COLUMN b; DROP TABLE old; VACUUM");
    succeeds("catalog", "import", folder);
    assertThat(tables()).containsExactly("t");
    assertThat(notes("t")).containsExactly("9_step.sql", "11_step.sql");
    assertThat(notes("old")).containsExactly("9_step.sql");
    assertThatThrownBy(() -> notes("n")).isInstanceOf(VarveException.class);

    long entries = ledgerSize();
    succeeds("catalog", "import", folder);
    succeeds("catalog", "drift", folder);
    assertThat(ledgerSize()).isEqualTo(entries);

    write("m/12_more.sql", "ALTER TABLE t ADD c INT; CREATE TABLE fresh (x)");
    InProcessCli.Result drift = varve("catalog", "drift", folder);
    assertThat(drift.status()).isEqualTo(1);
    assertThat(drift.out()).contains("add column c int64", "only in the source");
    succeeds("catalog", "import", folder);
    assertThat(notes("t")).containsExactly("9_step.sql", "11_step.sql", "12_more.sql");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ALTER TABLE main.T RENAME COLUMN "A" TO x; ALTER TABLE t RENAME x TO [b]
          CREATE TABLE n (id INT PRIMARY KEY, b TEXT); INSERT INTO n (id, b) SELECT id, t.a FROM t; DROP TABLE t; ALTER TABLE n RENAME TO t
          """)
  void valuesFollowARenamedColumn(String rename) throws IOException {
    Path folder =
        migrations("CREATE TABLE t (id INT PRIMARY KEY, a TEXT); INSERT INTO t VALUES (1, 'kept')");
    succeeds("catalog", "import", folder, "--with-rows");
    write("m/10_rename.sql", rename);
    succeeds("catalog", "import", folder);
    assertThat(rows("t")).containsExactly(Row.of("id", 1L).with("b", "kept"));
    succeeds("catalog", "drift", folder);
  }

  @Test
  void aColumnThatIsDroppedAndMadeAgainIsNotTakenForARename() throws IOException {
    Path folder =
        migrations(
            "CREATE TABLE t (id INT, a TEXT)",
            "ALTER TABLE t RENAME a TO b; ALTER TABLE t DROP b; ALTER TABLE t ADD b TEXT");
    succeeds("catalog", "import", folder);
    List<SchemaChange> changes = tenant(t -> t.catalog().diff("t", 0, 0).changes());
    assertThat(changes)
        .map(SchemaChange::description)
        .containsExactly("drop column a", "add column b text");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          CREATE INDEX i ON t (missing)     | no such column: missing
          ATTACH 'other.db' AS other        | would reach another file
          VACUUM INTO 'other.db'            | would reach another file
          backup to other.db                | would reach another file
          SELECT 1, load_extension('x')     | not authorized
          .read other.sql                   | is a command of the shell
          BEGIN; DROP TABLE t               | never committed
          INSERT INTO t VALUES ('cut short  | unrecognized token
          WITH n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT max(i) FROM n | the cap of 1 s
          """)
  void aFailureNamesItsPlaceAndImportsNothing(String sql, String words) throws IOException {
    InProcessCli.Result run =
        varve(
            "catalog",
            "import",
            migrations("CREATE TABLE t (a)", "-- Why.\n\n" + sql),
            "--max-time",
            "1s");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("10_step.sql, line 3", words);
    assertThat(tables()).isEmpty();
  }

  @Test
  void aTableWithNoPastIsPreHistoryAndShadowTablesAreNotTables() throws IOException {
    Path dump =
        write(
            "dump.sql",
            """
            .mode insert
            BEGIN; PRAGMA writable_schema=ON;
            INSERT INTO sqlite_schema VALUES ('table', 'v', 'v', 0, 'CREATE VIRTUAL TABLE v USING fts4(a)');
            INSERT INTO sqlite_schema VALUES ('table', 'w', 'w', 0, 'CREATE VIRTUAL TABLE w USING vec0(a)');
            CREATE TABLE 'v_content'(docid INTEGER PRIMARY KEY, 'c0a');
            PRAGMA writable_schema=OFF; COMMIT;""");
    assertThat(succeeds("catalog", "import", dump).err()).contains("Table w is left out");
    assertThat(tables()).containsExactly("v");
    HistoryEntry first = tenant(t -> t.catalog().history("v").get(0));
    assertThat(first.migratedBy()).isEqualTo("<pre-history>");
    assertThat(first.migratedAt()).isEqualTo(Instant.EPOCH);
  }

  @Test
  void anOlderCheckoutLeavesATablesValuesAlone() throws IOException {
    Path folder =
        migrations(
            "CREATE TABLE t (id INT PRIMARY KEY)",
            "ALTER TABLE t ADD a TEXT; INSERT INTO t VALUES (1, 'kept')");
    succeeds("catalog", "import", folder, "--with-rows");
    Files.delete(folder.resolve("10_step.sql"));
    long entries = ledgerSize();

    assertThat(succeeds("catalog", "import", folder, "--with-rows").out()).contains("stale");
    assertThat(rows("t")).containsExactly(Row.of("id", 1L).with("a", "kept"));
    assertThat(ledgerSize()).isEqualTo(entries);

    succeeds("catalog", "import", folder, "--allow-breaking");
    assertThat(rows("t")).containsExactly(Row.of("id", 1L));
  }

  @ParameterizedTest
  @CsvSource({"ALTER TABLE t ADD b TEXT, drop column t.a", "DROP TABLE t, drop table t"})
  void anotherSourceMayNotDropValuesUnasked(String sql, String loss) throws IOException {
    Path ours =
        write(
            "ours.sql",
            "CREATE TABLE t (id INT PRIMARY KEY, a TEXT); INSERT INTO t VALUES (1, 'kept')");
    succeeds("catalog", "import", ours, "--with-rows");
    Path other = migrations("CREATE TABLE first (x); CREATE TABLE t (id INT PRIMARY KEY)", sql);

    InProcessCli.Result refused = varve("catalog", "import", other);
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains(loss, "--allow-breaking");
    assertThat(tables()).containsExactly("t");
    assertThat(rows("t")).containsExactly(Row.of("id", 1L).with("a", "kept"));

    succeeds("catalog", "import", other, "--allow-breaking");
    succeeds("catalog", "drift", other);
  }

  @Test
  void aFoldersOwnMigrationDropsValuesUnasked() throws IOException {
    Path folder =
        migrations("CREATE TABLE t (id INT PRIMARY KEY, a TEXT); INSERT INTO t VALUES (1, 'x')");
    succeeds("catalog", "import", folder, "--with-rows");
    write("m/10_step.sql", "ALTER TABLE t DROP a");
    succeeds("catalog", "import", folder);
    assertThat(rows("t")).containsExactly(Row.of("id", 1L));
  }

  @Test
  void aStepThatRowsStoodInTheWayOfIsTriedAgain() throws IOException {
    Path folder =
        migrations(
            "CREATE TABLE t (id INT PRIMARY KEY, a TEXT); INSERT INTO t VALUES (1, 'x'), (2, 'x')");
    succeeds("catalog", "import", folder, "--with-rows");
    write("m/10_step.sql", "DELETE FROM t WHERE id = 2; CREATE UNIQUE INDEX u ON t (a)");
    for (int attempt = 0; attempt < 2; attempt++) {
      InProcessCli.Result refused = varve("catalog", "import", folder);
      assertThat(refused.status()).isEqualTo(2);
      assertThat(refused.err()).contains("took the change back", "catalog drop");
    }
    succeeds("record", "delete", "--table", "t", 2);
    succeeds("catalog", "import", folder);
    succeeds("catalog", "drift", folder);
    assertThat(rows("t")).containsExactly(Row.of("id", 1L).with("a", "x"));
  }

  @Test
  void aDroppedTableTakesTheStepThatItsRowsCouldNot() throws IOException {
    Path folder =
        migrations("CREATE TABLE t (id TEXT PRIMARY KEY, a INT); INSERT INTO t VALUES ('1', 5)");
    succeeds("catalog", "import", folder, "--with-rows");
    write(
        "m/10_step.sql",
        "CREATE TABLE n (id INT PRIMARY KEY, a INT); INSERT INTO n SELECT * FROM t; DROP TABLE t; ALTER TABLE n RENAME TO t");
    assertThat(varve("catalog", "import", folder).err()).contains("catalog drop");
    succeeds("catalog", "drop", "--table", "t");
    succeeds("catalog", "import", folder, "--with-rows");
    assertThat(rows("t")).containsExactly(Row.of("id", 1L).with("a", 5L));
    assertThat(notes("t")).containsExactly("9_step.sql", "10_step.sql");
  }

  @Test
  void historySaysWhatChangedAndThatTheTableIsGone() throws IOException {
    Path folder =
        migrations(
            "CREATE TABLE Notes (id INT PRIMARY KEY, a TEXT, b TEXT)",
            "ALTER TABLE Notes RENAME a TO c; ALTER TABLE Notes DROP b",
            "ALTER TABLE Notes ADD d INT; ALTER TABLE Notes ADD e INT; CREATE INDEX i ON Notes (d);"
                + " CREATE INDEX "
                + "j".repeat(40)
                + " ON Notes (e)",
            "DROP TABLE Notes");
    assertThat(succeeds("catalog", "import", folder).out()).contains("0 tables and 1 dropped");
    assertThat(succeeds("catalog", "history", "--table", "Notes").out())
        .containsSubsequence(
            "created",
            "drop b; rename a to c",
            "add d, e; add index i (+1 more)",
            "has been dropped");

    succeeds("catalog", "prune", "--table", "Notes", "--keep-last", 2);
    assertThat(succeeds("catalog", "history", "--table", "Notes").out())
        .contains("10_step.sql", "add d, e")
        .doesNotContain("created", "rename");
    assertThat(varve("catalog", "history", "--table", "notes").err()).contains("try \"Notes\"");
  }

  @Test
  void historyNamesAColumnThatChangedInTwoWaysOnce() throws IOException {
    Path folder =
        migrations(
            "CREATE TABLE t (a TEXT)",
            "DROP TABLE t; CREATE TABLE t (a INT NOT NULL CHECK (a > 0))");
    succeeds("catalog", "import", folder);
    assertThat(succeeds("catalog", "history", "--table", "t").out())
        .contains("  alter a, constraints  ");
  }

  @Test
  void theWrongSourcePointsToTheRightOne() throws IOException {
    write("app/prisma/migrations/0_init/migration.sql", "CREATE TABLE t (a)");
    assertThat(varve("catalog", "import", home.resolve("app")).err())
        .contains("such as " + home.resolve("app/prisma/migrations") + ".");
    assertThat(varve("catalog", "import", write("t.json", "{}")).err()).contains("catalog ensure");
  }

  @Test
  void aMigrationToolsOwnTableIsNoDrift() throws IOException {
    succeeds("catalog", "import", migrations("CREATE TABLE t (a)"));
    succeeds(
        "catalog",
        "drift",
        write("live.sql", "CREATE TABLE t (a); CREATE TABLE d1_migrations (id)"));
    assertThat(varve("catalog", "drift", write("none.sql", "")).out())
        .contains("only in the catalog");
  }

  @Test
  void aTableThatWasDroppedByHandCanBeImportedAgain() throws IOException {
    Path script = write("t.sql", "CREATE TABLE t (a); INSERT INTO t VALUES ('x')");
    succeeds("catalog", "import", script);
    tenant(
        t -> {
          t.catalog().drop("t");
          return null;
        });
    succeeds("catalog", "import", script, "--with-rows");
    assertThat(rows("t")).hasSize(1);
  }

  @Test
  void theMemoryCapTakesUnits() throws IOException {
    Path script =
        write("big.sql", "CREATE TABLE t (b BLOB); INSERT INTO t VALUES (zeroblob(8000000));");
    for (String small : List.of("2", "2MiB", "2048 KiB", "3MB")) {
      assertThat(varve("catalog", "import", script, "--max-memory", small).err())
          .as(small)
          .contains("raise the cap");
    }
    assertThat(varve("catalog", "import", script, "--max-memory", "lots").err())
        .contains("not a size");
    assertThat(varve("catalog", "import", script, "--max-memory", "1KiB").err())
        .contains("from 1MiB");
    succeeds("catalog", "import", script, "--max-memory", "256MiB");
    assertThat(tables()).containsExactly("t");
  }
}
