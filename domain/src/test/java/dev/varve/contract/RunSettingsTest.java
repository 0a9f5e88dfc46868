package dev.varve.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintReport;
import dev.varve.contract.spi.MigrationChecks;
import dev.varve.contract.spi.MigrationConformance;
import dev.varve.contract.spi.MigrationLockFile;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.TargetEngine;
import dev.varve.imports.spi.ImportSource;
import dev.varve.migrations.internal.setup.PreparedDatabase;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.migrations.spi.MigrationFolder;
import dev.varve.migrations.spi.RunSettings;
import dev.varve.ports.spi.sql.ScratchLimits;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlEngine;
import dev.varve.testservers.PostgresServer;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Setup, presets, placeholders and skip let lint and import run a folder as it stands. */
class RunSettingsTest {
  private static MigrationProject project(TargetEngine engine, RunSettings run, String... texts) {
    Map<String, String> files = new TreeMap<>();
    for (String text : texts) {
      files.put("000" + (files.size() + 1) + "_a.sql", text);
    }
    return new MigrationProject(
        MigrationFolder.of(files.keySet(), files::get),
        ContractSettings.DEFAULT.on(engine).withRun(run),
        null,
        null,
        "");
  }

  private static SqlDatabase scratch(MigrationProject project) {
    TargetEngine engine = project.contract().engine();
    return SqlEngine.find(engine.dialect())
        .orElseThrow()
        .scratch(
            engine == TargetEngine.POSTGRESQL ? PostgresServer.sharedUrl() : null,
            ScratchLimits.DEFAULT);
  }

  private static LintReport lint(MigrationProject project) {
    return MigrationChecks.lint(
        project, List.of("sql-error", "tenant-column"), () -> scratch(project), done -> {});
  }

  private static Set<String> imported(MigrationProject project) {
    try (SqlDatabase database = project.prepare(scratch(project))) {
      return ImportSource.ofMigrations(project.folder(), Map.of(), database, done -> {})
          .pasts()
          .keySet();
    }
  }

  private static RunSettings skip(String... entries) {
    return new RunSettings(List.of(), null, Map.of(), List.of(entries));
  }

  @ParameterizedTest
  @EnumSource(names = {"SQLITE", "POSTGRESQL"})
  void whatSetupCreatesIsUsedButNeitherJudgedNorImported(TargetEngine engine) {
    MigrationFile setup =
        new MigrationFile("setup.sql", "CREATE TABLE ${people} (id text PRIMARY KEY)");
    MigrationProject project =
        project(
            engine,
            new RunSettings(List.of(setup), null, Map.of("people", "users"), List.of()),
            "CREATE TABLE notes (tenant_id text NOT NULL, author text REFERENCES users)",
            "ALTER TABLE users ADD name text; INSERT INTO users VALUES ('a', 'b'); DELETE FROM _sqlx_migrations");

    assertThat(lint(project).findings()).isEmpty();
    assertThat(imported(project)).containsExactly("notes");
  }

  @Test
  void theSupabasePresetHasItsRolesSchemasAndSearchPath() {
    MigrationProject project =
        project(
            TargetEngine.POSTGRESQL,
            RunSettings.detect("/app/supabase/migrations", ""),
            "CREATE EXTENSION IF NOT EXISTS pg_graphql WITH SCHEMA graphql;\nSELECT set_config('search_path', '', false)",
            """
            CREATE TABLE notes (id uuid DEFAULT uuid_generate_v4(), tenant_id text NOT NULL, owner uuid REFERENCES auth.users);
            CREATE POLICY own ON notes TO authenticated USING (owner = auth.uid());
            CREATE POLICY own ON storage.objects USING ((storage.foldername(name))[1] = auth.jwt() ->> 'sub');
            ALTER PUBLICATION supabase_realtime ADD TABLE notes;
            INSERT INTO storage.buckets (id, name, public) VALUES ('a', 'a', true)""");

    assertThat(lint(project).findings()).isEmpty();
    assertThat(project.unchecked()).containsExactly("0001_a.sql:1");
    assertThat(imported(project)).containsExactly("notes");
  }

  @Test
  void emptyingATableOfThePresetLosesTheRowsThatCascadeFromIt() {
    MigrationProject project =
        project(
            TargetEngine.POSTGRESQL,
            RunSettings.detect("/app/supabase/migrations", ""),
            "CREATE TABLE profiles (id uuid PRIMARY KEY REFERENCES auth.users ON DELETE CASCADE, name text)",
            "DELETE FROM auth.users WHERE email IS NULL",
            "DELETE FROM auth.users");

    assertThat(lint(project).findings())
        .singleElement()
        .satisfies(finding -> assertThat(finding.message()).contains("profiles"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          s          | ${s}.t ${S} ${other}                   | it's.t it's ${other}
          s          | {{s}} {{ .s }} {{ index .Options "s" }} | it's it's it's
          s          | :s.t a:::s :'s' :"s"                    | it's.t a::it's 'it''s' "it's"
          s          | s a::s :so a[1:s]                       | s a::s :so a[1:s]
          :S         | :S.t :SO                                | it's.t :SO
          /* here */ | a /* here */b                           | a it'sb
          """)
  void aPlaceholderIsFilledInEachToolsFormAndTheHashStays(
      String name, String written, String filled) {
    MigrationFile file = new MigrationFile("1.sql", written);
    MigrationFile run =
        new RunSettings(List.of(), null, Map.of(name, "it's"), List.of()).applyTo(file);

    assertThat(run.text()).isEqualTo(filled);
    assertThat(MigrationLockFile.hash(run)).isEqualTo(MigrationLockFile.hash(file));
  }

  @Test
  void whatIsSkippedIsReportedAsUnchecked() {
    String[] files = {
      "CREATE TABLE a (tenant_id text NOT NULL);\nUPDATE a\nSET tenant_id = clean(1);\n-- x",
      "nonsense",
      ""
    };
    MigrationProject project =
        project(TargetEngine.SQLITE, skip("0001_a.sql:3", "db/0002_a.sql"), files);

    assertThat(project.unchecked()).containsExactly("0001_a.sql:2", "0002_a.sql");
    assertThat(MigrationConformance.of(lint(project)))
        .map(conformance -> conformance.status().name())
        .containsExactly("UNCHECKED", "UNCHECKED", "CONFORMANT");
    assertThat(imported(project)).containsExactly("a");
    for (String wrong : List.of("1_a.sql", "0001_a.sql:4", "0001_a.sql:0")) {
      assertThatThrownBy(project(TargetEngine.SQLITE, skip(wrong), files)::unchecked)
          .hasMessageStartingWith("Cannot skip");
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SQLITE", "POSTGRESQL"})
  void importPassesOverOnlyAWaivedFailure(TargetEngine engine) {
    String waived =
        "-- varve:allow sql-error: the application defines it\nSELECT clean(1);\nCREATE TABLE a (id text);";

    assertThat(imported(project(engine, RunSettings.NONE, waived))).containsExactly("a");
    assertThatThrownBy(
            () -> imported(project(engine, RunSettings.NONE, waived + "\nSELECT clean(2);")))
        .hasMessageContaining("line 4");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          POSTGRESQL | CREATE TABLE a (id uuid REFERENCES auth.users)   | preset = "supabase"
          POSTGRESQL | CREATE TABLE a (id uuid DEFAULT app_id())        | setup = [
          POSTGRESQL | CREATE TABLE a (email citext)                    | EXTENSION "citext"
          POSTGRESQL | CREATE TABLE app.a (id int)                      | setup = [
          POSTGRESQL | CREATE TABLE ${app}.a (id int)                   | --placeholder app=VALUE
          POSTGRESQL | CREATE TABLE "${app}".a (id int)                 | --placeholder app=VALUE
          POSTGRESQL | GRANT USAGE ON SCHEMA public TO :VISITOR         | --placeholder VISITOR=VALUE
          POSTGRESQL | CREATE EXTENSION nowhere                         | --dev-url
          POSTGRESQL | CREATE EXTENSION dblink                          | skip = ["0001_a.sql:1"]
          SQLITE     | SELECT clean(1)                                  | skip = ["0001_a.sql:1"]
          SQLITE     | CREATE TABLE {{prefix}}a (id int)                | --placeholder prefix=VALUE
          SQLITE     | CREATE TABEL a (id text DEFAULT '${x}')          | Correct the statement
          """)
  void aFailureNamesTheSettingThatHelps(TargetEngine engine, String sql, String advice) {
    assertThat(lint(project(engine, RunSettings.NONE, sql)).failure().fix()).contains(advice);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          POSTGRESQL | CREATE TABLE a (id bigserial PRIMARY KEY)
          POSTGRESQL | ALTER TABLE a ADD COLUMN at timestamptz
          POSTGRESQL | CREATE TABLE a (j text DEFAULT '{}'::text)
          POSTGRESQL | CREATE TYPE mood AS ENUM ('ok')
          POSTGRESQL | DO $$ BEGIN END $$
          SQLITE     | CREATE TABLE a (serial text, bytea text DEFAULT 'x::y') -- CREATE TYPE
          SQLITE     | ALTER TABLE a ADD COLUMN serial text; ALTER TABLE a ALTER COLUMN b SET NOT NULL
          SQLITE     | CREATE TABLE a (at timestamptz); CREATE TABLE b (id integer PRIMARY KEY AUTOINCREMENT)
          """)
  void onlyPlainSignsOfPostgresChooseIt(TargetEngine engine, String sql) {
    assertThat(
            ContractSettings.DEFAULT.detectEngine(
                MigrationFolder.of(List.of("1.sql"), path -> sql)))
        .isEqualTo(engine);
  }

  @Test
  void aToolsOwnFilesNameTheEngine() {
    Map<String, String> files =
        Map.of(
            "1_a/migration.sql",
            "CREATE TABLE a (id text)",
            "migration_lock.toml",
            "provider = \"postgresql\"");
    assertThat(
            ContractSettings.DEFAULT.detectEngine(MigrationFolder.of(files.keySet(), files::get)))
        .isEqualTo(TargetEngine.POSTGRESQL);
  }

  @Test
  void aPreparedDatabaseForwardsEveryMethodThatAnAdapterMayOverride() {
    assertThat(PreparedDatabase.class.getMethods())
        .filteredOn(method -> method.isDefault() && !Modifier.isStatic(method.getModifiers()))
        .extracting(method -> method.getName())
        .containsExactly("query");
  }
}
