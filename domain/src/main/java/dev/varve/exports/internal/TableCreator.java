package dev.varve.exports.internal;

import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Creates a table and its indexes in the file. It tries each optional part on SQLite, and leaves
 * out with a warning what SQLite refuses.
 */
record TableCreator(SqlDatabase database, TableLayout table, Consumer<String> warnings) {
  void createTable(List<TableClause> wanted) {
    List<TableClause> clauses = new ArrayList<>();
    for (TableClause clause : wanted) {
      clauses.add(clause);
      if (clause.sql() == null || !accepts(clauses)) {
        clauses.remove(clause);
        warnings.accept(clause.label() + " is left out, since it does not carry over to SQLite");
      }
    }
    database.execute(definition(clauses));
  }

  /** {@code EXPLAIN} compiles a statement without running it. */
  private boolean accepts(List<TableClause> clauses) {
    return refusalOf("EXPLAIN " + definition(clauses)) == null;
  }

  private String definition(List<TableClause> clauses) {
    StringJoiner parts =
        new StringJoiner(
            ",\n  ", "CREATE TABLE " + SqlDatabase.quote(table.name) + " (\n  ", "\n)");
    if (table.tenantColumn != null) {
      parts.add(SqlDatabase.quote(table.tenantColumn) + " TEXT NOT NULL");
    }
    for (TableLayout.FileColumn column : table.columns.values()) {
      StringBuilder line =
          new StringBuilder((SqlDatabase.quote(column.name) + " " + column.type.sql()).strip());
      line.append(table.isNotNull(column.source) ? " NOT NULL" : "");
      clauses.stream()
          .filter(clause -> column.source.equals(clause.column()))
          .forEach(clause -> line.append(' ').append(clause.sql()));
      parts.add(line);
    }
    if (!table.key().isEmpty()
        && clauses.stream().noneMatch(clause -> TableClause.AUTOINCREMENT.equals(clause.sql()))) {
      parts.add("PRIMARY KEY " + table.afterTenant(table.quoted(table.key())));
    }
    clauses.stream().filter(each -> each.column() == null).forEach(each -> parts.add(each.sql()));
    return parts.toString();
  }

  /** An index that only some tenants have is not unique, and has none of their expressions. */
  void createIndexes(SqliteNames names) {
    List<Index> common = table.common(TableSchema::indexes);
    common.forEach(index -> createIndex(index, names));
    table.schemas.stream()
        .flatMap(schema -> schema.indexes().stream())
        .filter(index -> !common.contains(index) && !index.columns().isEmpty())
        .map(index -> Index.of(index.name(), index.columns()))
        .distinct()
        .forEach(index -> createIndex(index, names));
  }

  private void createIndex(Index index, SqliteNames names) {
    String name = names.claim(index.name(), table.name + "_" + index.name());
    String label = "index " + index.name();
    if (!name.equals(index.name())) {
      warnings.accept(label + " is named " + name + ", since its own name is taken");
    }
    String refusal = tryIndex(name, index, index.isUnique());
    if (refusal != null && index.isUnique() && tryIndex(name, index, false) == null) {
      warnings.accept(label + " is not unique, since SQLite refuses that (" + refusal + ")");
    } else if (refusal != null) {
      warnings.accept(label + " is left out, since SQLite refuses it (" + refusal + ")");
    }
  }

  private @Nullable String tryIndex(String name, Index index, boolean unique) {
    List<@Nullable String> expressions =
        index.expressions().stream().map(term -> RecordedSql.expression(term, table)).toList();
    String where = index.whereSql() == null ? "" : RecordedSql.expression(index.whereSql(), table);
    if (where == null || expressions.contains(null)) {
      return "its SQL is not one expression";
    }
    return refusalOf(
        "CREATE %sINDEX %s ON %s %s%s"
            .formatted(
                unique ? "UNIQUE " : "",
                SqlDatabase.quote(name),
                SqlDatabase.quote(table.name),
                table.afterTenant(
                    expressions.isEmpty() ? table.quoted(index.columns()) : expressions),
                index.whereSql() == null ? "" : " WHERE " + where));
  }

  /** Runs the statement. Returns SQLite's message if it refuses, and otherwise null. */
  private @Nullable String refusalOf(String statement) {
    try {
      database.execute(statement);
      return null;
    } catch (SqlDatabaseException failure) {
      if (!isAboutTheSql(failure)) {
        throw failure;
      }
      return failure.getMessage();
    }
  }

  /** A full disk is reported as a rejection too, and must fail the export. */
  static boolean isAboutTheSql(SqlDatabaseException failure) {
    return failure.kind() == SqlDatabaseException.Kind.REJECTED
        && !failure.getMessage().contains("disk is full");
  }
}
