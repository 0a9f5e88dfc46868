package dev.varve.contract.internal.apply;

import dev.varve.contract.spi.MigrationLockFile;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.TargetEngine;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes the table in which a database records its applied migrations: Varve's own table,
 * or wrangler's.
 */
public final class MigrationHistoryTable {
  public static final String WRANGLER = "d1_migrations";

  private static final String OWN = "_migrations";

  /** For a project that has a {@code _migrations} of its own making. */
  private static final String SPARE = "_varve_migrations";

  private final SqlDatabase database;
  private final String name;
  private final String reference;
  private final boolean wrangler;

  private MigrationHistoryTable(SqlDatabase database, String name, boolean wrangler) {
    this.database = database;
    this.name = name;
    this.wrangler = wrangler;
    String schema =
        database.dialect() == Dialect.SQLITE
            ? "main"
            : String.valueOf(database.query("SELECT current_schema()").get(0).get(0));
    reference = SqlDatabase.quote(schema) + "." + SqlDatabase.quote(name);
  }

  /**
   * Finds the database's history table, or chooses the one to create.
   *
   * @param wranglerTable what wrangler would call its table here
   */
  public static MigrationHistoryTable of(
      SqlDatabase database, MigrationProject project, String wranglerTable) {
    MigrationHistoryTable wranglers = new MigrationHistoryTable(database, wranglerTable, true);
    MigrationHistoryTable own = new MigrationHistoryTable(database, OWN, false);
    MigrationHistoryTable spare = new MigrationHistoryTable(database, SPARE, false);
    // Read once: another runner may create the table between two reads.
    List<String> ownColumns = own.columns();
    if (spare.exists()) {
      return spare;
    } else if (ownColumns.contains("sql_sha256")) {
      return own;
    } else if (database.dialect() == Dialect.SQLITE
        && (wranglers.exists() || project.contract().engine() == TargetEngine.D1)) {
      return wranglers;
    }
    boolean taken =
        !ownColumns.isEmpty()
            || project.migrations().stream()
                .anyMatch(m -> SqlTokens.of(m.text(), database.dialect()).words().contains(OWN));
    return taken ? spare : own;
  }

  public String name() {
    return name;
  }

  private List<String> columns() {
    List<List<@Nullable Object>> rows =
        database.dialect() == Dialect.SQLITE
            ? database.query("SELECT name FROM pragma_table_info(?, 'main')", name)
            : database.query(
                "SELECT attname FROM pg_attribute WHERE attrelid = to_regclass(?)", reference);
    return rows.stream().map(row -> String.valueOf(row.get(0))).toList();
  }

  boolean exists() {
    return !columns().isEmpty();
  }

  /**
   * A migration that has been applied.
   *
   * @param textHash null in wrangler's table too
   * @param sqlHash null in wrangler's table, which keeps none
   */
  public record HistoryRow(
      @Nullable String appliedAt, @Nullable String sqlHash, @Nullable String textHash) {
    /** Whether the migration need not run again. Any edit makes a repeatable one run again. */
    public boolean isCurrent(MigrationFile migration) {
      return !migration.isRepeatable()
          || textHash == null
          || MigrationLockFile.matches(textHash, migration);
    }
  }

  /** The applied migrations by name, including any in wrangler's table. */
  public Map<String, HistoryRow> entries() {
    Map<String, HistoryRow> entries = new LinkedHashMap<>();
    if (!wrangler && database.dialect() == Dialect.SQLITE) {
      entries.putAll(new MigrationHistoryTable(database, WRANGLER, true).entries());
    }
    if (exists()) {
      String columns =
          wrangler
              ? "strftime('%Y-%m-%dT%H:%M:%SZ', applied_at), NULL, NULL"
              : "applied_at, sql_sha256, sha256";
      for (List<@Nullable Object> row :
          database.query("SELECT name, " + columns + " FROM " + reference + " ORDER BY name")) {
        Object at =
            row.get(1) instanceof Long seconds ? Instant.ofEpochSecond(seconds) : row.get(1);
        entries.put(
            String.valueOf(row.get(0)),
            new HistoryRow(
                at == null ? null : at.toString(), (String) row.get(2), (String) row.get(3)));
      }
    }
    return entries;
  }

  boolean has(MigrationFile migration) {
    if (migration.isRepeatable()) {
      HistoryRow row = entries().get(migration.name());
      return row != null && row.isCurrent(migration);
    }
    return exists()
        && !database
            .query("SELECT 1 FROM " + reference + " WHERE name = ?", migration.name())
            .isEmpty();
  }

  void record(MigrationFile migration, Instant now) {
    if (wrangler) {
      database.execute(
          "CREATE TABLE IF NOT EXISTS "
              + reference
              + " (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT UNIQUE, applied_at TIMESTAMP DEFAULT CURRENT_TIMESTAMP NOT NULL)");
      database.execute(
          "INSERT INTO "
              + reference
              + " (name, applied_at) VALUES (?, datetime(?, 'unixepoch')) ON CONFLICT DO NOTHING",
          migration.name(),
          now.getEpochSecond());
      return;
    }
    database.execute(
        "CREATE TABLE IF NOT EXISTS "
            + reference
            + " (name TEXT NOT NULL PRIMARY KEY, sha256 TEXT NOT NULL, sql_sha256 TEXT NOT NULL, applied_at BIGINT NOT NULL)");
    database.execute(
        "INSERT INTO "
            + reference
            + " VALUES (?, ?, ?, ?) ON CONFLICT (name) DO UPDATE SET sha256 = excluded.sha256,"
            + " sql_sha256 = excluded.sql_sha256, applied_at = excluded.applied_at",
        migration.name(),
        MigrationLockFile.hash(migration),
        migration.sqlHash(database.dialect()),
        now.getEpochSecond());
  }
}
