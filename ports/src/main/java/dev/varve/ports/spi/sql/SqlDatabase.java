package dev.varve.ports.spi.sql;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A connection to a user's SQL database or to a scratch database, for one thread at a time. It
 * never starts a transaction by itself: run {@code BEGIN} and {@code COMMIT} as statements. Every
 * method throws {@link SqlDatabaseException}.
 *
 * <p>A value is null, or a {@link Long}, {@link Double}, {@link String}, {@code byte[]} or {@link
 * MalformedText}. PostgreSQL also gives {@link Boolean}, and its own text for every other type.
 */
public interface SqlDatabase extends AutoCloseable {
  Dialect dialect();

  /** The user's tables by name: no views, temporary tables, or tables that the engine keeps. */
  List<SqlTable> tables();

  /**
   * Only the tables with one of these names, in any schema. The others are not inspected.
   *
   * @param names with their ASCII letters in lower case; they match in any case
   */
  List<SqlTable> tables(Set<String> names);

  /**
   * Like {@link #tables(Set)}, but with those that a project's setup made, which are otherwise
   * hidden.
   */
  default List<SqlTable> tablesWithSetup(Set<String> names) {
    return tables(names);
  }

  /** Runs exactly one statement to its end. Without parameters, a {@code ?} is left alone. */
  void execute(String statement, @Nullable Object... parameters);

  /** Runs PostgreSQL's {@code COPY ... FROM STDIN} with these lines of data. */
  void copyIn(String statement, String data);

  /** Runs one query, and hands over its rows. PostgreSQL fetches them all first. */
  void forEachRow(
      String query, List<@Nullable Object> parameters, Consumer<List<@Nullable Object>> action);

  /** Runs one query whose result is small. */
  default List<List<@Nullable Object>> query(String query, @Nullable Object... parameters) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    forEachRow(query, Arrays.<@Nullable Object>asList(parameters), rows::add);
    return rows;
  }

  /**
   * Hands over every row of a table, with its values in the order of the columns. The row of a
   * table with no primary key has one value more: a {@link Long} that tells it from the others.
   */
  void scan(SqlTable table, Consumer<List<@Nullable Object>> action);

  /** Whether this connection checks foreign keys and carries out their actions right now. */
  boolean enforcesForeignKeys();

  /** Whether a transaction is open on this connection. */
  boolean inTransaction();

  /** Creates roles and extensions, if this is a PostgreSQL scratch database. */
  default Optional<ScratchAdmin> admin() {
    return Optional.empty();
  }

  @Override
  void close();

  /** Quotes an identifier, for either dialect. */
  static String quote(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }
}
