package dev.varve.adapters.postgres.internal.inspect;

import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads tables from a session that is Varve's own, usually in one round trip. Lint does this after
 * almost every statement, and planning the query takes far longer than running it, so it is
 * prepared once.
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
  private final Set<String> prepared = new HashSet<>();

  PreparedCatalogReader(SqlDatabase database) {
    this.database = database;
  }

  /** The tables with these lower-case names; given null, all. */
  List<SqlTable> tables(@Nullable Set<String> names) {
    PostgresCatalog catalog = new PostgresCatalog();
    read("varve_usual", CatalogQueries.USUAL, names, catalog);
    if (catalog.lacksRareParts()) {
      read("varve_rare", CatalogQueries.RARE, names, catalog);
    }
    return catalog.tables();
  }

  private void read(
      String statement, String query, @Nullable Set<String> names, PostgresCatalog into) {
    boolean nested = database.inTransaction();
    boolean first = prepared.add(statement);
    String end = nested ? "ROLLBACK TO varve_read; RELEASE varve_read" : "ROLLBACK";
    String batch =
        String.join(
            ";",
            nested ? "SAVEPOINT varve_read" : "BEGIN",
            PostgresDatabase.PLAIN_SETTINGS,
            BY_INDEX,
            first ? "PREPARE " + statement + " (text[]) AS " + query : "",
            "EXECUTE " + statement + " (" + array(names) + ")",
            end);
    try {
      database.forEachRow(batch, List.of(), into::add);
    } catch (SqlDatabaseException failure) {
      if (first || !failure.sqlState().equals(NO_SUCH_STATEMENT)) {
        throw failure;
      }
      // A migration has run DEALLOCATE ALL or DISCARD ALL.
      database.execute(end);
      prepared.remove(statement);
      read(statement, query, names, into);
    }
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
