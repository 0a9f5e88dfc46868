package dev.varve.adapters.sqlite.internal.inspect;

import dev.varve.ports.spi.sql.ScratchLimits;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteLimits;

/**
 * Restricts a SQLite connection that runs untrusted SQL: blocks file access, sets size limits, and
 * screens out statements that would lift the restrictions.
 */
final class SqliteSandbox {
  private static final int PAGE_BYTES = 4_096;
  private static final int VALUE_BYTES = 64 << 20;

  /** SQLite's own default, which the driver's build raises. */
  private static final int COLUMNS = 2_000;

  /** The driver's additions to SQLite that size a buffer in C by an argument, past any limit. */
  private static final Pattern DRIVER_FUNCTION =
      Pattern.compile("(?i)\\b(?:replicate|pad[lrc])\\b");

  private static final Pattern FILLER =
      Pattern.compile("[\\s;\\uFEFF]++|--[^\\n]*+|/\\*.*?(?:\\*/|\\z)", Pattern.DOTALL);
  private static final Pattern PRAGMA = Pattern.compile("(?i)pragma|explain");
  private static final Pattern NAMES_A_FOLDER = Pattern.compile("_store_directory");

  /**
   * Pragmas that are skipped. They change no schema and no row, but could lift a limit or affect
   * the whole process.
   */
  private static final Pattern TUNING =
      Pattern.compile(
          "\\b(?:temp_store|max_page_count|page_size|(?:hard|soft)_heap_limit|threads|mmap_size"
              + "|(?:default_)?cache_size|journal_mode|trusted_schema)\\b");

  private SqliteSandbox() {}

  static void confine(SQLiteConnection connection, SqlDatabase database, ScratchLimits limits)
      throws SQLException {
    // VACUUM INTO attaches its target, so this stops it as well as ATTACH.
    connection.setLimit(SQLiteLimits.SQLITE_LIMIT_ATTACHED, 0);
    connection.setLimit(SQLiteLimits.SQLITE_LIMIT_WORKER_THREADS, 0);
    connection.setLimit(SQLiteLimits.SQLITE_LIMIT_LENGTH, VALUE_BYTES);
    connection.setLimit(SQLiteLimits.SQLITE_LIMIT_COLUMN, COLUMNS);
    database.execute("PRAGMA temp_store = MEMORY");
    database.execute("PRAGMA page_size = " + PAGE_BYTES);
    database.execute("PRAGMA main.max_page_count = " + limits.memoryBytes() / PAGE_BYTES);
    database.execute("PRAGMA temp.max_page_count = " + limits.memoryBytes() / PAGE_BYTES);
    // Keeps the driver's functions out of views, triggers and defaults.
    database.execute("PRAGMA trusted_schema = OFF");
  }

  /** Refuses a statement that calls one of the driver's functions, which cannot be removed. */
  static void checkCalls(String statement, SqlDatabase database) {
    if (!DRIVER_FUNCTION.matcher(statement).find() || !pragma(statement).isEmpty()) {
      return;
    }
    database.forEachRow(
        "EXPLAIN " + statement,
        List.of(),
        step -> {
          Matcher called = DRIVER_FUNCTION.matcher(String.valueOf(step.get(5)));
          if (String.valueOf(step.get(1)).contains("Func") && called.lookingAt()) {
            throw new SqlDatabaseException(
                SqlDatabaseException.Kind.REJECTED, "no such function: " + called.group(), null);
          }
        });
  }

  /**
   * Whether to run a statement or skip it. A pragma acts as it is prepared, and the driver has no
   * authorizer, so pragmas alone are judged by their text.
   *
   * @throws SqlDatabaseException if it names a folder
   */
  static boolean shouldRun(String statement) {
    String pragma = pragma(statement);
    if (NAMES_A_FOLDER.matcher(pragma).find()) {
      throw new SqlDatabaseException(
          SqlDatabaseException.Kind.REJECTED, "a pragma may not name a folder", null);
    }
    return !TUNING.matcher(pragma).find();
  }

  /** The statement in lower case if it may be a pragma; otherwise the empty string. */
  static String pragma(String statement) {
    Matcher filler = FILLER.matcher(statement);
    int start = 0;
    while (filler.region(start, statement.length()).lookingAt()) {
      start = filler.end();
    }
    boolean pragma = PRAGMA.matcher(statement).region(start, statement.length()).lookingAt();
    return pragma ? statement.substring(start).toLowerCase(Locale.ROOT) : "";
  }
}
