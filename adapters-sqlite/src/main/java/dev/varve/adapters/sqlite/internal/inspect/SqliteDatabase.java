package dev.varve.adapters.sqlite.internal.inspect;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.MalformedText;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlTable;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteErrorCode;

/**
 * A {@link SqlDatabase} on one SQLite connection. Every statement is prepared: in an unprepared
 * one, the driver would act on its own {@code backup to} and {@code restore from} commands, and
 * would run more than the first statement.
 */
final class SqliteDatabase implements SqlDatabase {
  private static final Pattern DRIVER_WRAPPING = Pattern.compile("(?s)\\[\\w+] .*? \\((.*)\\)");
  private static final int ALL_PAGES = -1;

  private final SQLiteConnection connection;
  private final PreparedStatementCache prepared;

  SqliteDatabase(SQLiteConnection connection) {
    this(connection, 0);
  }

  SqliteDatabase(SQLiteConnection connection, int keptStatements) {
    prepared = new PreparedStatementCache(connection, keptStatements);
    this.connection = connection;
  }

  @Override
  public Dialect dialect() {
    return Dialect.SQLITE;
  }

  @Override
  public List<SqlTable> tables() {
    return inspect(SqliteCatalog::tables);
  }

  @Override
  public List<SqlTable> tables(Set<String> names) {
    return inspect(catalog -> catalog.tables(names));
  }

  private List<SqlTable> inspect(Function<SqliteCatalog, List<SqlTable>> read) {
    execute("SAVEPOINT varve_inspection");
    try {
      return read.apply(new SqliteCatalog(this));
    } finally {
      execute("RELEASE varve_inspection");
    }
  }

  @Override
  public void execute(String statement, @Nullable Object... parameters) {
    forEachRow(statement, Arrays.<@Nullable Object>asList(parameters), row -> {});
  }

  @Override
  public void copyIn(String statement, String data) {
    throw new SqlDatabaseException(
        SqlDatabaseException.Kind.REJECTED, "SQLite has no COPY statement", null);
  }

  @Override
  public void forEachRow(
      String query, List<@Nullable Object> parameters, Consumer<List<@Nullable Object>> action) {
    try {
      PreparedStatement statement = prepared.take(query);
      boolean reusable = false;
      try {
        run(statement, parameters, action);
        reusable = !parameters.isEmpty();
      } finally {
        if (reusable) {
          prepared.giveBack(query, statement);
        } else {
          statement.close();
        }
      }
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  private static void run(
      PreparedStatement statement,
      List<@Nullable Object> parameters,
      Consumer<List<@Nullable Object>> action)
      throws SQLException {
    for (int i = 0; i < parameters.size(); i++) {
      statement.setObject(i + 1, parameters.get(i));
    }
    if (!statement.execute()) {
      return;
    }
    try (ResultSet rows = statement.getResultSet()) {
      int width = -1;
      while (rows.next()) {
        width = width < 0 ? rows.getMetaData().getColumnCount() : width;
        List<@Nullable Object> row = new ArrayList<>(width);
        for (int column = 1; column <= width; column++) {
          row.add(value(rows, column));
        }
        action.accept(row);
      }
    }
  }

  private static @Nullable Object value(ResultSet rows, int column) throws SQLException {
    Object value = rows.getObject(column);
    if (value instanceof String text && text.indexOf('\uFFFD') >= 0) {
      byte[] bytes = rows.getBytes(column);
      try {
        return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      } catch (CharacterCodingException e) {
        return new MalformedText(HexFormat.of().formatHex(bytes));
      }
    }
    return value instanceof Integer small ? Long.valueOf(small) : value;
  }

  @Override
  public void scan(SqlTable table, Consumer<List<@Nullable Object>> action) {
    StringJoiner query = new StringJoiner(", ", "SELECT ", " FROM " + table.reference());
    table.columns().forEach(column -> query.add(SqlDatabase.quote(column.name())));
    if (table.primaryKey().isEmpty()) {
      query.add(
          Stream.of("rowid", "_rowid_", "oid")
              .filter(id -> table.columns().stream().noneMatch(c -> c.name().equalsIgnoreCase(id)))
              .findFirst()
              .orElse("row_number() OVER ()"));
    }
    forEachRow(query.toString(), List.of(), action);
  }

  @Override
  public boolean enforcesForeignKeys() {
    return Objects.equals(query("PRAGMA foreign_keys").get(0).get(0), 1L);
  }

  /** The driver does not expose {@code sqlite3_get_autocommit}, but a nested BEGIN fails. */
  @Override
  public boolean inTransaction() {
    try {
      execute("BEGIN");
    } catch (SqlDatabaseException nested) {
      if (nested.getMessage().contains("within a transaction")) {
        return true;
      }
      throw nested;
    }
    execute("COMMIT");
    return false;
  }

  /** Replaces this database with the pages of a file, read under one short lock. */
  void restoreFrom(String uri) {
    try {
      int code = connection.getDatabase().restore("main", uri, null, 100, 100, ALL_PAGES);
      if (code != SQLiteErrorCode.SQLITE_OK.code) {
        connection.getDatabase().throwex(code);
      }
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  static SqlDatabaseException failure(SQLException e) {
    String message = String.valueOf(e.getMessage());
    Matcher wrapped = DRIVER_WRAPPING.matcher(message);
    SqlDatabaseException.Kind kind =
        switch (SQLiteErrorCode.getErrorCode(e.getErrorCode())) {
          case SQLITE_BUSY, SQLITE_IOERR -> SqlDatabaseException.Kind.UNAVAILABLE;
          default -> SqlDatabaseException.Kind.REJECTED;
        };
    return new SqlDatabaseException(kind, wrapped.matches() ? wrapped.group(1) : message, e);
  }
}
