package dev.varve.exports;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Tenant;
import dev.varve.catalog.PastStep;
import dev.varve.encoding.Json;
import dev.varve.error.ErrorCode;
import dev.varve.exports.spi.ExportListener;
import dev.varve.exports.spi.SqliteExport;
import dev.varve.migrations.internal.SchemaMapping;
import dev.varve.migrations.internal.TableInspector;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlEngine;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import dev.varve.testing.InMemoryFixture;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each export is read back by SQLite itself. */
class SqliteExportTest extends InMemoryFixture implements ExportListener {
  private final List<String> warnings = new ArrayList<>();
  private SqlDatabase file;
  @TempDir Path folder;

  @BeforeEach
  void openFile() {
    file = sqlite("export.db");
  }

  private SqlDatabase sqlite(String name) {
    SqlDatabase database =
        SqlEngine.find(Dialect.SQLITE)
            .orElseThrow()
            .open(folder.resolve(name).toString(), SqlEngine.Access.WRITE);
    database.execute("PRAGMA synchronous = OFF");
    return database;
  }

  @AfterEach
  void theFileIsSound() {
    assertThat(select("PRAGMA integrity_check")).isEqualTo("[[ok]]");
    file.close();
  }

  @Override
  public void advanced(long rows) {}

  @Override
  public void warn(String warning) {
    warnings.add(warning);
  }

  @Override
  public void exported(String table, long rows) {
    assertThat(select("SELECT count(*) FROM " + SqlDatabase.quote(table)))
        .isEqualTo("[[" + rows + "]]");
  }

  /** Only an import gives a table with no primary key. */
  private static void importInto(Tenant tenant, TableSchema schema) {
    tenant.catalog().importPast(schema.name(), List.of(PastStep.found(schema)));
  }

  private String select(String query) {
    return file.query(query).toString();
  }

  private static List<TableSchema> schemas(SqlDatabase database) {
    return TableInspector.tables(database).stream()
        .map(table -> SchemaMapping.of(table, Dialect.SQLITE))
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          bool          | true                          | BOOLEAN       | 1                            | false
          int32         | -7                            | INTEGER       | -7                           | false
          uint64        | 9223372036854775807           | INTEGER       | 9223372036854775807          | false
          uint64        | 10000000000000000000          | TEXT          | '10000000000000000000'       | true
          float64       | 0.1                           | REAL          | 0.1                          | false
          float64       | "NaN"                         | REAL          | 'NaN'                        | true
          decimal(10,2) | 1.90                          | NUMERIC(10,2) | 1.9                          | false
          decimal(30,2) | 9007199254740993              | NUMERIC(30,2) | 9007199254740993             | false
          decimal(30,2) | 9007199254740993.01           | TEXT          | '9007199254740993.01'        | true
          text(5)       | "007"                         | VARCHAR(5)    | '007'                        | false
          text          | ""                            | TEXT          | ''                           | false
          bytes         | ""                            | BLOB          | X''                          | false
          bytes         | "AP8="                        | BLOB          | X'00FF'                      | false
          timestamp     | "2026-01-31T13:00:00+01:00"   | DATETIME      | '2026-01-31 12:00:00'        | false
          timestamp     | "0001-01-01T00:00:00.5Z"      | DATETIME      | '0001-01-01 00:00:00.500000' | false
          date          | "2026-01-31"                  | DATE          | '2026-01-31'                 | false
          json          | {"a": 1.50}                   | JSON          | '{"a":1.50}'                 | false
          json          | "5"                           | JSON          | '"5"'                        | false
          json          | 1.5                           | JSON          | 1.5                          | false
          json          | 1.50                          | TEXT          | '1.50'                       | true
          sql:ANY       | 5                             | ``            | 5                            | false
          sql:ANY       | "5"                           | ``            | '5'                          | false
          sql:ANY       | {"bytes": "AP8="}             | ``            | X'00FF'                      | false
          sql:NUMERIC   | "12.50"                       | NUMERIC       | 12.5                         | false
          sql:NUMERIC   | "0.12345678901234567890"      | TEXT          | '0.12345678901234567890'     | true
          sql:BIT(4)    | "0101"                        | TEXT          | '0101'                       | true
          sql:TEXT[]    | "{a,b}"                       | TEXT[]        | '{a,b}'                      | false
          sql:CITEXT    | 5                             | ``            | 5                            | true
          sql:X UNIQUE) | "a"                           | X UNIQUE)     | 'a'                          | false
          """)
  void noValueIsAltered(String type, String json, String declared, String stored, boolean warned) {
    catalog.ensure(
        schema("t", "id int64 key").toBuilder().column("v", ColumnType.parse(type)).build());
    acme.table("t").putAll(List.of(row("id", 1, "v", Json.parse(json).toTree()), row("id", 2)));
    SqliteExport.of(acme).writeTo(file, this);

    assertThat(select("SELECT quote(v) FROM t ORDER BY id"))
        .isEqualTo("[[" + stored + "], [NULL]]");
    assertThat(select("SELECT type FROM pragma_table_info('t') WHERE name = 'v'"))
        .isEqualTo("[[" + declared + "]]");
    assertThat(warnings).hasSize(warned ? 1 : 0);
  }

  @Test
  void anImportedSchemaComesOutAsItWentIn() {
    List<TableSchema> imported;
    try (SqlDatabase source = sqlite("source.db")) {
      source.execute(
          """
          CREATE TABLE "a ""b" (id INTEGER PRIMARY KEY AUTOINCREMENT, email TEXT COLLATE NOCASE UNIQUE,
            n INT NOT NULL DEFAULT -1 CHECK (n IN (-1, 2)), at DATETIME DEFAULT CURRENT_TIMESTAMP, since DATETIME
            DEFAULT '2026-01-31', s TEXT DEFAULT 'it''s', ok BOOLEAN DEFAULT TRUE, p DECIMAL(5,2) DEFAULT 1.5, x, m MONEY)""");
      source.execute(
          """
          CREATE TABLE child (a INT REFERENCES "a ""b" ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED, b BLOB DEFAULT x'00',
            c REAL DEFAULT 0.5, "order" TEXT, PRIMARY KEY (b, a))""");
      source.execute(
          "CREATE TABLE \"Order\" (\"group\" INT PRIMARY KEY REFERENCES \"Order\" CHECK (\"group\" > 0))");
      source.execute("CREATE TABLE keyless (rowid TEXT)");
      source.execute("CREATE UNIQUE INDEX partial ON child (c DESC, lower(\"order\")) WHERE a > 0");
      imported = schemas(source);
    }
    imported.forEach(schema -> importInto(acme, schema));
    acme.table("keyless").put(row("_rowid", 41, "rowid", "x"));
    SqliteExport.of(acme).writeTo(file, this);

    assertThat(warnings).isEmpty();
    assertThat(schemas(file)).isEqualTo(imported);
    assertThat(select("SELECT oid, * FROM keyless")).isEqualTo("[[41, x]]");
  }

  @Test
  void aRowThatBreaksAnUnenforcedConstraintIsKept() {
    catalog.ensure(
        schema("t", "id text key", "n int64").toBuilder()
            .check("n > 0")
            .check("id COLLATE NOCASE")
            .foreignKey("FOREIGN KEY (n) REFERENCES absent (id)")
            .index(Index.of("one", "n").unique().withWhereSql("n < 5"))
            .build());
    acme.table("t").putAll(List.of(row("id", "a", "n", 0), row("id", "A", "n", 0)));
    SqliteExport.of(acme).writeTo(file, this);

    assertThat(select("SELECT * FROM t ORDER BY id")).isEqualTo("[[A, 0], [a, 0]]");
    assertThat(warnings.toString())
        .contains("checks and collations are left out", "index one is not unique");
  }

  @Test
  void recordedSqlThatIsNotOneSqliteExpressionIsLeftOut() {
    List<String> odd =
        List.of(
            "n::int > 0",
            "1), extra TEXT CHECK (1",
            "1)); DROP TABLE t; --",
            "1 --",
            "1 /*",
            "'open",
            "(1",
            "");
    TableSchema.Builder builder =
        schema("t", "id int64 key", "n int64").toBuilder().check("n <> 9");
    for (String sql : odd) {
      String name = "c" + odd.indexOf(sql);
      builder.check(sql).foreignKey("FOREIGN KEY (n) REFERENCES t (id), " + name + " " + sql);
      builder.column(Column.of(name, ColumnType.TEXT).withDefaultSql(sql));
      builder.index(Index.of(name).withExpressions(List.of(sql)));
    }
    catalog.ensure(builder.build());
    SqliteExport.of(acme).writeTo(file, this);

    TableSchema exported = schemas(file).get(0);
    assertThat(exported.checks()).containsExactly("n <> 9");
    assertThat(exported.columns())
        .hasSize(2 + odd.size())
        .allMatch(column -> column.defaultSql() == null);
    assertThat(warnings)
        .hasSize(4 * odd.size())
        .allMatch(warning -> warning.contains("is left out"));
  }

  @Test
  void namesThatSqliteCannotTellApartAreNumbered() {
    catalog.ensure(schema("T", "id int64 key", "ID text", "ID_2 text", "index ID"));
    catalog.ensure(schema("t", "id int64 key", "index id"));
    catalog.ensure(schema("sqlite_master", "id int64 key"));
    acme.table("T").put(row("id", 1, "ID", "upper", "ID_2", "own"));
    SqliteExport.of(acme).writeTo(file, this);

    assertThat(select("SELECT name FROM sqlite_schema ORDER BY name"))
        .isEqualTo("[[T], [_sqlite_master], [by_ID], [t_2], [t_2_by_id]]");
    assertThat(select("SELECT id, ID_3, ID_2 FROM T")).isEqualTo("[[1, upper, own]]");
    assertThat(warnings).hasSize(4);
  }

  @Test
  void allTenantsShareEachTableEvenInTheMiddleOfARollout() {
    Tenant beta = createTenant("beta");
    for (Tenant tenant : List.of(acme, beta)) {
      importInto(
          tenant,
          schema("notes", "user int64").toBuilder()
              .foreignKey("FOREIGN KEY (user) REFERENCES users (id)")
              .build());
      tenant.table("notes").put(row("_rowid", 1, "user", 1));
    }
    catalog.ensure(schema("users", "id int32 key", "email text(9) not_null", "unique email"));
    beta.catalog()
        .ensure(
            schema(
                "users",
                "id int64 key",
                "email text not_null",
                "tier text not_null",
                "unique email",
                "unique tier"));
    acme.table("users")
        .putAll(
            IntStream.range(0, 3_000).mapToObj(id -> row("id", id, "email", "e" + id)).toList());
    beta.table("users").put(row("id", 1, "email", "e1", "tier", "gold"));
    SqliteExport.ofAllTenants(varve).writeTo(file, this);

    assertThat(select("SELECT * FROM users WHERE id = 1 ORDER BY tenant"))
        .isEqualTo("[[acme, 1, e1, null], [beta, 1, e1, gold]]");
    assertThat(select("SELECT * FROM notes")).isEqualTo("[[acme, 1, 1], [beta, 1, 1]]");
    assertThat(select("SELECT count(*) FROM users")).isEqualTo("[[3001]]");
    assertThat(select("PRAGMA foreign_key_check")).isEqualTo("[]");
    TableSchema users = schemas(file).get(1);
    assertThat(users.primaryKey()).containsExactly("tenant", "id");
    assertThat(users.indexes())
        .hasToString("[one_email unique (tenant, email), one_tier (tenant, tier)]");
    assertThat(warnings).singleElement().asString().contains("users", "2 schemas");
  }

  @Test
  void aTablesOwnTenantColumnKeepsItsName() {
    catalog.ensure(schema("t", "Tenant text key"));
    acme.table("t").put(row("Tenant", "own"));
    SqliteExport.ofAllTenants(varve).writeTo(file, this);

    assertThat(select("SELECT varve_tenant, Tenant FROM t")).isEqualTo("[[acme, own]]");
  }

  @Test
  void tablesCanBeChosen() {
    catalog.ensure(schema("a", "id int64 key"));
    catalog.ensure(schema("b", "id int64 key"));
    SqliteExport export = SqliteExport.of(acme);

    assertRefused(ErrorCode.NOT_FOUND, () -> export.keepOnly(List.of("b", "c")));
    export.keepOnly(List.of("b"));
    export.writeTo(file, this);
    assertThat(select("SELECT name FROM sqlite_schema")).isEqualTo("[[b]]");
  }
}
