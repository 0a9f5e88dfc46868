package dev.varve.adapters.postgres.internal.inspect;

import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads tables from a session that is Varve's own, in one round trip. Lint does this after almost
 * every statement, and planning the query takes far longer than running it, so it is prepared once.
 */
final class PreparedCatalogReader {
  private static final String NO_SUCH_STATEMENT = "26000";

  /** The planner cannot know that few tables are wanted, and would read whole catalogs. */
  private static final String BY_INDEX =
      """
      SET LOCAL plan_cache_mode = force_generic_plan; SET LOCAL enable_seqscan = off;
      SET LOCAL enable_hashjoin = off; SET LOCAL enable_mergejoin = off;
      SET LOCAL enable_material = off; SET LOCAL enable_bitmapscan = off""";

  private final SqlDatabase database;
  private boolean prepared;

  PreparedCatalogReader(SqlDatabase database) {
    this.database = database;
  }

  /** The tables with these lower-case names; given null, all. */
  List<SqlTable> tables(@Nullable Set<String> names) {
    boolean nested = database.inTransaction();
    String end = nested ? "ROLLBACK TO varve_read; RELEASE varve_read" : "ROLLBACK";
    String batch =
        String.join(
            ";",
            nested ? "SAVEPOINT varve_read" : "BEGIN",
            PostgresDatabase.PLAIN_SETTINGS,
            BY_INDEX,
            prepared ? "" : "PREPARE varve_tables (text[]) AS " + CatalogQueries.ALL,
            "EXECUTE varve_tables (" + array(names) + ")",
            end);
    PostgresCatalog catalog = new PostgresCatalog();
    try {
      database.forEachRow(batch, List.of(), catalog::add);
    } catch (SqlDatabaseException failure) {
      if (!prepared || !failure.sqlState().equals(NO_SUCH_STATEMENT)) {
        throw failure;
      }
      // A migration has run DEALLOCATE ALL or DISCARD ALL.
      database.execute(end);
      prepared = false;
      return tables(names);
    }
    prepared = true;
    return catalog.tables();
  }

  /** An escape string means the same whatever the session has set. */
  static String array(@Nullable Set<String> names) {
    return names == null
        ? "NULL::text[]"
        : names.stream()
            .map(name -> "E'" + name.replace("\\", "\\\\").replace("'", "''") + "'")
            .collect(Collectors.joining(", ", "ARRAY[", "]::text[]"));
  }
}
