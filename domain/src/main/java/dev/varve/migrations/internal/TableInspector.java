package dev.varve.migrations.internal;

import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads a database's table definitions, adding the details that SQLite's pragmas leave out. */
public final class TableInspector {
  /** Where migration tools, and D1, keep their own records. */
  private static final Set<String> BOOKKEEPING =
      Set.of(
          "d1_migrations",
          "_cf_KV",
          "_cf_METADATA",
          "_migrations",
          "_varve_migrations",
          "_prisma_migrations",
          "_sqlx_migrations",
          "__diesel_schema_migrations",
          "__drizzle_migrations",
          "drizzle.__drizzle_migrations",
          "flyway_schema_history",
          "goose_db_version",
          "gorp_migrations",
          "schema_migrations");

  private TableInspector() {}

  /**
   * The tables by name. Expressions are as they were written, and a foreign key names its parent
   * and the parent's columns as the parent itself spells them.
   */
  public static List<SqlTable> tables(SqlDatabase database) {
    return completed(database.tables(), database.dialect());
  }

  /** Only the tables with these folded names. A key to any other table stays as it was written. */
  public static List<SqlTable> tables(SqlDatabase database, Set<String> names) {
    return completed(database.tables(names), database.dialect());
  }

  /** Adds the missing details to tables that the engine has already reported. */
  public static List<SqlTable> completed(List<SqlTable> tables, Dialect dialect) {
    if (dialect != Dialect.SQLITE) {
      return tables;
    }
    Map<String, SqlTable> byName = new HashMap<>();
    tables.forEach(table -> byName.put(SqlToken.fold(table.name()), table));
    return tables.stream().map(table -> new SqliteDefinition(table).completed(byName)).toList();
  }

  /** Whether a table of this name is a migration tool's own. */
  public static boolean isBookkeeping(String table) {
    return BOOKKEEPING.contains(table);
  }
}
