package dev.varve.migrations.internal.tools;

import dev.varve.migrations.spi.FolderLayout;
import dev.varve.migrations.spi.MigrationFile;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * The tables in which tools record what they have applied. A tool creates its table before the
 * first migration, so a migration may grant access to that table, or correct a row in it.
 */
public final class HistoryTables {
  private static final Map<String, String> COLUMNS =
      Map.of(
          "__diesel_schema_migrations", "version varchar(50) PRIMARY KEY, run_on timestamp",
          "_prisma_migrations",
              "id varchar(36) PRIMARY KEY, checksum varchar(64), migration_name varchar(255), logs text,"
                  + " started_at timestamptz, finished_at timestamptz, rolled_back_at timestamptz, applied_steps_count integer",
          "_sqlx_migrations",
              "version bigint PRIMARY KEY, description text, installed_on timestamptz, success boolean,"
                  + " checksum bytea, execution_time bigint",
          "flyway_schema_history",
              "installed_rank integer PRIMARY KEY, version varchar(50), description varchar(200), type varchar(20),"
                  + " script varchar(1000), checksum integer, installed_by varchar(100), installed_on timestamp,"
                  + " execution_time integer, success boolean",
          "goose_db_version", "id integer, version_id bigint, is_applied boolean, tstamp timestamp",
          "gorp_migrations", "id text PRIMARY KEY, applied_at timestamptz",
          "pgmigrations", "id integer, name varchar(255), run_on timestamp");

  private HistoryTables() {}

  /** Setup files that create, empty, each such table that the migrations name but never create. */
  public static List<MigrationFile> neededBy(List<MigrationFile> migrations, FolderLayout layout) {
    Map<String, String> tables = new TreeMap<>(COLUMNS);
    if (layout == FolderLayout.DBMATE) {
      tables.put("schema_migrations", "version varchar PRIMARY KEY");
    } else if (layout == FolderLayout.PAIRS) {
      tables.put("schema_migrations", "version bigint PRIMARY KEY, dirty boolean");
    }
    return tables.entrySet().stream()
        .filter(table -> isAssumed(table.getKey(), migrations))
        .map(
            table ->
                new MigrationFile(
                    table.getKey(),
                    "CREATE TABLE IF NOT EXISTS " + table.getKey() + " (" + table.getValue() + ")"))
        .toList();
  }

  private static boolean isAssumed(String table, List<MigrationFile> migrations) {
    Pattern creation = Pattern.compile("(?i)(?:CREATE\\s+TABLE|RENAME\\s+TO)\\s[^(;]*" + table);
    List<String> mentions =
        migrations.stream().map(MigrationFile::text).filter(text -> text.contains(table)).toList();
    return !mentions.isEmpty() && mentions.stream().noneMatch(creation.asPredicate());
  }
}
