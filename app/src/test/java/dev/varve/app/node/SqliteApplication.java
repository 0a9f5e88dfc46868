package dev.varve.app.node;

import dev.varve.adapters.sqlite.internal.inspect.SqliteEngine;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlEngine;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An application with a connection of its own to a SQLite file. It knows nothing of Varve. */
final class SqliteApplication implements AutoCloseable {
  final Path path;
  private final SqlDatabase database;

  SqliteApplication(Path path) {
    this.path = path;
    database = new SqliteEngine().open(path.toString(), SqlEngine.Access.WRITE);
    run("PRAGMA journal_mode = WAL", "PRAGMA synchronous = OFF");
  }

  void run(String... statements) {
    Stream.of(statements).forEach(database::execute);
  }

  /** The rows of a query, each with bars between its values. */
  List<String> rows(String query) {
    return database.query(query).stream()
        .map(row -> row.stream().map(SqliteApplication::show).collect(Collectors.joining("|")))
        .toList();
  }

  private static String show(Object value) {
    return value instanceof byte[] bytes ? "x" + HexFormat.of().formatHex(bytes) : "" + value;
  }

  @Override
  public void close() {
    database.close();
  }
}
