package dev.varve.migrations.internal;

import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlForeignKey;
import dev.varve.ports.spi.sql.SqlIndex;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds in a {@code CREATE} statement what SQLite's pragmas leave out. SQLite has accepted the
 * statement, so reserved words and parentheses are enough to find one's way in it.
 */
final class SqliteDefinition {
  private final SqlTable table;

  /** The columns, in order, and after them the table's constraints. */
  private final List<SqlTokens> parts;

  SqliteDefinition(SqlTable table) {
    this.table = table;
    SqlTokens all = SqlTokens.of(table.definition(), Dialect.SQLITE);
    parts = table.virtual() ? List.of() : all.group(all.find("(")).split();
  }

  SqlTable completed(Map<String, SqlTable> tables) {
    if (table.virtual()) {
      return table;
    }
    List<Boolean> deferred = deferrals();
    return new SqlTable(
        table.name(),
        table.reference(),
        table.definition(),
        false,
        IntStream.range(0, table.columns().size()).mapToObj(this::column).toList(),
        table.primaryKey(),
        table.indexes().stream().map(SqliteDefinition::index).toList(),
        IntStream.range(0, table.foreignKeys().size())
            .mapToObj(i -> foreignKey(table.foreignKeys().get(i), deferred.get(i), tables))
            .toList(),
        checks(),
        table.triggers());
  }

  private SqlColumn column(int position) {
    SqlColumn column = table.columns().get(position);
    SqlTokens part = parts.get(position);
    int generated = part.find("AS", "(");
    int collate = part.find("COLLATE");
    String collation = collate < 0 ? "BINARY" : part.get(collate + 1).value();
    return new SqlColumn(
        column.name(),
        column.declaredType(),
        column.notNull(),
        column.defaultSql(),
        generated < 0 ? null : part.group(generated + 1).textIn(table.definition()),
        collation.equalsIgnoreCase("BINARY") ? null : collation.toUpperCase(Locale.ROOT),
        table.primaryKey().contains(column.name())
            && parts.stream().flatMap(p -> p.list().stream()).anyMatch(t -> t.is("AUTOINCREMENT")));
  }

  private List<String> checks() {
    List<String> checks = new ArrayList<>();
    for (SqlTokens part : parts) {
      for (int i = 0; i < part.size(); i = part.after(i)) {
        if (part.hasAt(i, "CHECK", "(")) {
          checks.add(part.group(i + 1).textIn(table.definition()));
        }
      }
    }
    return checks;
  }

  private List<Boolean> deferrals() {
    List<Boolean> deferred = new ArrayList<>();
    for (SqlTokens part : parts) {
      for (int i = 0; i < part.size(); i = part.after(i)) {
        if (part.hasAt(i, "REFERENCES")) {
          deferred.add(false);
        } else if (part.hasAt(i, "DEFERRABLE", "INITIALLY", "DEFERRED") && !deferred.isEmpty()) {
          deferred.set(deferred.size() - 1, !part.hasAt(i - 1, "NOT"));
        }
      }
    }
    return deferred;
  }

  private static SqlForeignKey foreignKey(
      SqlForeignKey key, boolean deferred, Map<String, SqlTable> tables) {
    SqlTable parent = tables.get(SqlToken.fold(key.parent()));
    List<String> columns = key.parentColumns();
    if (parent != null) {
      columns =
          columns.isEmpty()
              ? parent.primaryKey()
              : columns.stream().map(name -> columnNamed(parent, name).orElse(name)).toList();
    }
    String name = parent == null ? key.parent() : parent.name();
    return new SqlForeignKey(
        key.columns(), name, columns, key.onDelete(), key.onUpdate(), deferred);
  }

  /** A column's name as its table spells it. */
  static Optional<String> columnNamed(SqlTable table, String name) {
    return table.columns().stream()
        .map(SqlColumn::name)
        .filter(column -> SqlToken.sameName(column, name))
        .findFirst();
  }

  private static SqlIndex index(SqlIndex index) {
    String sql = index.definition();
    if (sql.isEmpty()) {
      return index;
    }
    SqlTokens all = SqlTokens.of(sql, Dialect.SQLITE);
    List<SqlTokens> written = all.group(all.find("(")).split();
    List<SqlIndex.Term> terms = new ArrayList<>();
    for (SqlIndex.Term term : index.terms()) {
      String expression = expression(written.get(terms.size())).textIn(sql);
      terms.add(
          term.column() != null
              ? term
              : new SqlIndex.Term(null, expression, term.descending(), term.collation()));
    }
    int where = all.find("WHERE");
    String condition = where < 0 ? null : all.from(where + 1).textIn(sql);
    return new SqlIndex(index.name(), sql, index.unique(), terms, condition, index.traits());
  }

  private static SqlTokens expression(SqlTokens term) {
    int end = term.size();
    end -= end > 1 && (term.hasAt(end - 1, "ASC") || term.hasAt(end - 1, "DESC")) ? 1 : 0;
    return term.slice(0, term.hasAt(end - 2, "COLLATE") ? end - 2 : end);
  }
}
