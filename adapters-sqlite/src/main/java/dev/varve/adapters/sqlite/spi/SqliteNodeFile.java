package dev.varve.adapters.sqlite.spi;

import static dev.varve.ports.spi.sql.SqlDatabase.quote;

import dev.varve.adapters.sqlite.internal.inspect.SqliteEngine;
import dev.varve.adapters.sqlite.internal.node.FileChangeWatcher;
import dev.varve.adapters.sqlite.internal.node.MissingExtensionProbe;
import dev.varve.adapters.sqlite.internal.node.SqliteChangeCapture;
import dev.varve.adapters.sqlite.internal.node.SqliteNodeStateStore;
import dev.varve.adapters.sqlite.internal.node.SqliteNodeTableRows;
import dev.varve.adapters.sqlite.internal.node.TriggerRewriter;
import dev.varve.adapters.sqlite.internal.node.TriggerWriteSuppressor;
import dev.varve.ports.spi.node.ChangeCapture;
import dev.varve.ports.spi.node.NodeFile;
import dev.varve.ports.spi.node.NodeStateStore;
import dev.varve.ports.spi.node.NodeTableRows;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlEngine;
import dev.varve.ports.spi.sql.SqlTable;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A {@link NodeFile} on one connection to an application's SQLite file. */
public final class SqliteNodeFile implements NodeFile {
  public static final String PREFIX = "_varve_";

  private static final int KEPT_STATEMENTS = 200;
  private static final List<String> TABLES =
      List.of(
          "_varve_notes (key BLOB PRIMARY KEY, value BLOB NOT NULL) WITHOUT ROWID",
          "_varve_log (position INTEGER PRIMARY KEY, id INTEGER, cause TEXT, k1)",
          "_varve_discarded (at TEXT, actor TEXT, why TEXT, event TEXT)");

  private final SqlDatabase database;
  private final TriggerWriteSuppressor suppressor;

  private final SqliteNodeStateStore notes;
  private final TriggerRewriter rewriter;
  private final FileChangeWatcher watcher;

  private SqliteNodeFile(SqlDatabase database, Path path) {
    notes = new SqliteNodeStateStore(database);
    rewriter = new TriggerRewriter(database);
    watcher = new FileChangeWatcher(database, path);
    this.database = database;
    suppressor = new TriggerWriteSuppressor(database);
  }

  /**
   * Makes an empty file in WAL mode, in which a node and an application do not block each other's
   * reads.
   */
  public static void create(Path file) {
    try (SqlDatabase database = new SqliteEngine().open(file.toString(), SqlEngine.Access.WRITE)) {
      database.execute("PRAGMA journal_mode = WAL");
    }
  }

  /** Opens a file, and makes it if it is missing. */
  public static NodeFile open(Path file) {
    SqlDatabase database =
        new SqliteEngine().open(file.toString(), SqlEngine.Access.WRITE, KEPT_STATEMENTS);
    database.execute("PRAGMA foreign_keys = OFF");
    database.execute("PRAGMA synchronous = FULL");
    database.execute("PRAGMA cache_size = -16384");
    return new SqliteNodeFile(database, file);
  }

  @Override
  public List<SqlTable> tables() {
    return database.tables().stream()
        .filter(table -> !table.name().startsWith(PREFIX))
        .map(
            table ->
                new SqlTable(
                    table.name(),
                    table.reference(),
                    table.definition(),
                    table.virtual(),
                    table.columns(),
                    table.primaryKey(),
                    table.indexes(),
                    table.foreignKeys(),
                    table.checks(),
                    table.triggers().stream().filter(t -> !t.name().startsWith(PREFIX)).toList()))
        .toList();
  }

  public static long number(SqlDatabase database, String query, Object... parameters) {
    return (Long) Objects.requireNonNull(database.query(query, parameters).get(0).get(0));
  }

  @Override
  public List<String> definitions() {
    return database
        .query(
            """
            SELECT sql FROM main.sqlite_schema
            WHERE sql IS NOT NULL AND name NOT GLOB '_varve_*' AND name NOT GLOB 'sqlite_*'
              AND tbl_name NOT IN (SELECT name FROM pragma_table_list WHERE type = 'shadow')
            ORDER BY type <> 'table', type = 'trigger', rowid""")
        .stream()
        .map(row -> String.valueOf(row.get(0)))
        .toList();
  }

  @Override
  public void define(String statement) {
    if (!statement.startsWith("CREATE ")) {
      throw new SqlDatabaseException(
          SqlDatabaseException.Kind.REJECTED, "a definition must start with CREATE", null);
    }
    database.execute(statement);
  }

  @Override
  public long changeStamp() {
    return watcher.stamp();
  }

  @Override
  public boolean wasReplaced() {
    return watcher.wasReplaced();
  }

  @Override
  public boolean rewriteTriggers(SqlTable table, UnaryOperator<String> rewrite) {
    return rewriter.rewrite(table.name(), rewrite);
  }

  @Override
  public boolean restoreTriggers() {
    return rewriter.restore();
  }

  @Override
  public long schemaCookie() {
    return number(database, "PRAGMA main.schema_version");
  }

  @Override
  public long rootPage(String table) {
    return number(
        database,
        "SELECT coalesce(max(rootpage), 0) FROM main.sqlite_schema WHERE type = 'table' AND name = ?",
        table);
  }

  @Override
  public <T> T read(Supplier<T> work) {
    return between("BEGIN", work, "COMMIT", List.of("ROLLBACK"));
  }

  @Override
  public <T> T write(Supplier<T> work) {
    Supplier<T> thenUnmute =
        () -> {
          T result = work.get();
          rewriter.restore();
          suppressor.end();
          return result;
        };
    try {
      return between("BEGIN IMMEDIATE", thenUnmute, "COMMIT", List.of("ROLLBACK"));
    } finally {
      suppressor.reset();
      rewriter.reset();
      watcher.wrote();
    }
  }

  @Override
  public void atomically(Runnable work) {
    Supplier<Boolean> run =
        () -> {
          work.run();
          return true;
        };
    between("SAVEPOINT step", run, "RELEASE step", List.of("ROLLBACK TO step", "RELEASE step"));
  }

  private <T> T between(String begin, Supplier<T> work, String end, List<String> undo) {
    notes.flush();
    database.execute(begin);
    try {
      T result = work.get();
      notes.flush();
      database.execute(end);
      return result;
    } catch (RuntimeException | Error failure) {
      notes.discard();
      try {
        undo.forEach(database::execute);
      } catch (SqlDatabaseException alreadyRolledBack) {
        // SQLite has ended the whole transaction, so no caller may go on as if it were open.
        throw new SqlDatabaseException(
            SqlDatabaseException.Kind.UNAVAILABLE, "" + failure.getMessage(), failure);
      }
      throw failure;
    }
  }

  @Override
  public boolean isSetUp() {
    return rootPage("_varve_notes") != 0;
  }

  @Override
  public boolean hasChangeLog() {
    return rootPage("_varve_log") != 0;
  }

  @Override
  public void setUp() {
    TABLES.forEach(table -> database.execute("CREATE TABLE IF NOT EXISTS main." + table));
  }

  @Override
  public boolean tearDown() {
    notes.flush();
    List<List<@Nullable Object>> found =
        database.query(
            """
            SELECT type, name FROM main.sqlite_schema
            WHERE (type = 'trigger' AND name GLOB '_varve_*')
               OR (type = 'table' AND name IN ('_varve_notes', '_varve_log', '_varve_discarded'))
            ORDER BY type DESC""");
    for (List<@Nullable Object> own : found) {
      database.execute("DROP " + own.get(0) + " main." + quote(String.valueOf(own.get(1))));
    }
    return !found.isEmpty();
  }

  @Override
  public NodeStateStore notes() {
    return notes;
  }

  @Override
  public ChangeCapture capture() {
    return new SqliteChangeCapture(database);
  }

  @Override
  public NodeTableRows rows(SqlTable table, List<String> columns) {
    return new SqliteNodeTableRows(database, suppressor, table, columns);
  }

  @Override
  public @Nullable String missingExtension(SqlTable table) {
    return new MissingExtensionProbe(database).missingFor(table);
  }

  @Override
  public void suppressTriggerWrites(List<SqlTable> tables) {
    suppressor.start(tables);
  }

  @Override
  public void recordLoss(Instant at, String actor, String why, @Nullable String event) {
    database.execute(
        "INSERT INTO _varve_discarded VALUES (?, ?, ?, ?)", at.toString(), actor, why, event);
  }

  @Override
  public void close() {
    database.close();
  }
}
