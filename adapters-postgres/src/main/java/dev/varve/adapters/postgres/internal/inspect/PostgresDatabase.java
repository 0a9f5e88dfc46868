package dev.varve.adapters.postgres.internal.inspect;

import dev.varve.adapters.postgres.internal.PoolerDetector;
import dev.varve.adapters.postgres.internal.PostgresUrl;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlTable;
import java.io.IOException;
import java.io.StringReader;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.TransactionState;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/** A {@link SqlDatabase} on one PostgreSQL connection, in auto-commit mode. */
final class PostgresDatabase implements SqlDatabase {
  private static final int ROWS_PER_FETCH = 256;

  /** All that changes how the server prints a value or an expression, or hides a row. */
  static final String PLAIN_SETTINGS =
      """
      SET LOCAL search_path = public; SET LOCAL TimeZone = 'UTC'; SET LOCAL DateStyle = ISO;
      SET LOCAL IntervalStyle = postgres; SET LOCAL bytea_output = hex;
      SET LOCAL extra_float_digits = 1; SET LOCAL standard_conforming_strings = on;
      SET LOCAL quote_all_identifiers = off; SET LOCAL row_security = off; SET LOCAL jit = off""";

  private final PostgresUrl url;
  private final boolean readOnly;
  private final Connection connection;

  PostgresDatabase(PostgresUrl url, boolean readOnly) throws SQLException {
    this.url = url;
    this.readOnly = readOnly;
    connection = url.connect();
    // The driver would pass on this machine's zone. PgBouncer keeps this setting for each client.
    control("SET TimeZone = 'UTC'");
  }

  /** A user's SQL may set things for its session, and a migration runner holds a session lock. */
  void requireOwnSession() {
    try {
      if (PoolerDetector.sharesSession(connection, url)) {
        throw new SqlDatabaseException(
            SqlDatabaseException.Kind.REJECTED,
            "migrations need a session of their own, and the pooler at this address is in"
                + " transaction mode. Connect to the server itself, or through session mode",
            null);
      }
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /** Begins a transaction that sees one state, and cannot write if this connection must not. */
  void beginRead() {
    control(
        "BEGIN ISOLATION LEVEL REPEATABLE READ"
            + (readOnly ? " READ ONLY; SET LOCAL lock_timeout = '10s'" : ""));
  }

  /** Read-only is set for each transaction, since a pooler may share the session with others. */
  private void guarded(Runnable statement) {
    if (!readOnly || inTransaction()) {
      statement.run();
      return;
    }
    beginRead();
    try (Undo ignored = () -> control("ROLLBACK")) {
      statement.run();
    }
  }

  private void control(String statement) {
    send(statement, List.of(), row -> {});
  }

  @Override
  public Dialect dialect() {
    return Dialect.POSTGRESQL;
  }

  @Override
  public List<SqlTable> tables() {
    return inspect(null);
  }

  @Override
  public List<SqlTable> tables(Set<String> names) {
    return inspect(names);
  }

  private List<SqlTable> inspect(@Nullable Set<String> names) {
    PostgresCatalog catalog = new PostgresCatalog();
    String wanted = PreparedCatalogReader.array(names);
    withPlainSettings(
        () ->
            Stream.of(CatalogQueries.USUAL, CatalogQueries.RARE)
                .forEach(
                    query -> forEachRow(query.replace("$1", wanted), List.of(), catalog::add)));
    return catalog.tables();
  }

  private void withPlainSettings(Runnable read) {
    boolean nested = inTransaction();
    if (nested) {
      control("SAVEPOINT varve_read");
    } else {
      beginRead();
    }
    try (Undo ignored =
        () -> control(nested ? "ROLLBACK TO varve_read; RELEASE varve_read" : "ROLLBACK")) {
      execute(PLAIN_SETTINGS);
      read.run();
    }
  }

  /** Cleaning up, whose failure must not hide the one that led to it. */
  private interface Undo extends AutoCloseable {
    @Override
    void close();
  }

  @Override
  public void execute(String statement, @Nullable Object... parameters) {
    forEachRow(statement, Arrays.<@Nullable Object>asList(parameters), row -> {});
  }

  @Override
  public void copyIn(String statement, String data) {
    guarded(() -> copy(statement, data));
  }

  private void copy(String statement, String data) {
    try {
      connection
          .unwrap(BaseConnection.class)
          .getCopyAPI()
          .copyIn(statement, new StringReader(data));
    } catch (SQLException e) {
      throw failure(e);
    } catch (IOException e) {
      throw new SqlDatabaseException(
          SqlDatabaseException.Kind.UNAVAILABLE, String.valueOf(e.getMessage()), e);
    }
  }

  @Override
  public void forEachRow(
      String query, List<@Nullable Object> parameters, Consumer<List<@Nullable Object>> action) {
    guarded(() -> send(query, parameters, action));
  }

  private void send(
      String query, List<@Nullable Object> parameters, Consumer<List<@Nullable Object>> action) {
    try (Statement statement =
        parameters.isEmpty() ? connection.createStatement() : connection.prepareStatement(query)) {
      boolean hasRows = run(statement, query, parameters);
      while (hasRows || statement.getUpdateCount() >= 0) {
        if (hasRows) {
          PostgresRows.forEach(statement.getResultSet(), action);
        }
        hasRows = statement.getMoreResults();
      }
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  private static boolean run(Statement statement, String query, List<@Nullable Object> parameters)
      throws SQLException {
    if (parameters.isEmpty()) {
      statement.setEscapeProcessing(false);
      return statement.execute(query);
    }
    PreparedStatement prepared = (PreparedStatement) statement;
    for (int i = 0; i < parameters.size(); i++) {
      prepared.setObject(i + 1, parameters.get(i));
    }
    return prepared.execute();
  }

  @Override
  public void scan(SqlTable table, Consumer<List<@Nullable Object>> action) {
    StringJoiner columns = new StringJoiner(", ");
    table.columns().forEach(column -> columns.add(SqlDatabase.quote(column.name())));
    if (table.primaryKey().isEmpty()) {
      columns.add("row_number() OVER (ORDER BY tableoid, ctid)");
    }
    withPlainSettings(
        () -> {
          // A table that inherits is a table of its own, and a partition is not.
          String partitioned = "SELECT 1 FROM pg_class WHERE oid = ?::regclass AND relkind = 'p'";
          String from = query(partitioned, table.reference()).isEmpty() ? " FROM ONLY " : " FROM ";
          execute(
              "DECLARE varve_rows NO SCROLL CURSOR FOR SELECT "
                  + columns
                  + from
                  + table.reference());
          List<List<@Nullable Object>> rows;
          do {
            rows = query("FETCH " + ROWS_PER_FETCH + " FROM varve_rows");
            rows.forEach(action);
          } while (!rows.isEmpty());
        });
  }

  @Override
  public boolean enforcesForeignKeys() {
    return !"replica".equals(query("SHOW session_replication_role").get(0).get(0));
  }

  @Override
  public boolean inTransaction() {
    try {
      return connection.unwrap(BaseConnection.class).getTransactionState() != TransactionState.IDLE;
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /** Cuts the connection, from any thread. */
  void abort() {
    try {
      connection.abort(Runnable::run);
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

  private static SqlDatabaseException failure(SQLException e) {
    String state = Objects.requireNonNullElse(e.getSQLState(), "");
    boolean unavailable =
        Stream.of("08", "53", "55P03", "57P", "58").anyMatch(state::startsWith)
            && !errorMessage(e).startsWith("could not open extension control file");
    ServerErrorMessage said = serverError(e);
    return new SqlDatabaseException(
        unavailable ? SqlDatabaseException.Kind.UNAVAILABLE : SqlDatabaseException.Kind.REJECTED,
        errorMessage(e),
        said == null ? 0 : Math.max(0, said.getPosition() - 1),
        state,
        said == null ? "" : Objects.requireNonNullElse(said.getWhere(), ""),
        e);
  }

  static String errorMessage(SQLException e) {
    ServerErrorMessage said = serverError(e);
    String words = String.valueOf(said == null ? e.getMessage() : said.getMessage());
    return words.replaceFirst("(?s)\\. Check .*|\\.$", "");
  }

  private static @Nullable ServerErrorMessage serverError(SQLException e) {
    return e instanceof PSQLException server ? server.getServerErrorMessage() : null;
  }
}
