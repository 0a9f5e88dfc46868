package dev.varve.migrations.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlForeignKey;
import dev.varve.ports.spi.sql.SqlIndex;
import dev.varve.ports.spi.sql.SqlTable;
import dev.varve.schema.Column;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Converts an inspected SQL table to a {@link TableSchema}. Tables that differ only in spelling
 * give the same schema.
 */
public final class SchemaMapping {
  private static final int NAME_CHARACTERS = 56;

  private final SqlTable table;
  private final Dialect dialect;

  private SchemaMapping(SqlTable table, Dialect dialect) {
    this.table = table;
    this.dialect = dialect;
  }

  /** The schema of a table that {@link TableInspector} gave, which must have columns. */
  public static TableSchema of(SqlTable table, Dialect dialect) {
    return of(table, dialect, Map.of());
  }

  /** The same, with the former name of each column that was renamed. */
  public static TableSchema of(SqlTable table, Dialect dialect, Map<String, String> formerNames) {
    try {
      return new SchemaMapping(table, dialect).schema(formerNames);
    } catch (InvalidValueException invalidValue) {
      throw invalidValue
          .during("describe table " + Errors.quote(table.name()))
          .with("table", table.name());
    }
  }

  private TableSchema schema(Map<String, String> formerNames) {
    TableSchema.Builder schema = TableSchema.builder(table.name()).primaryKey(table.primaryKey());
    for (SqlColumn column : table.columns()) {
      String former = formerNames.get(column.name());
      schema.column(former == null ? column(column) : column(column).renamedFrom(former));
      if (column.collation() != null) {
        schema.check(SqlNormalizer.name(column.name()) + " COLLATE " + column.collation());
      }
    }
    indexes().forEach(schema::index);
    table.checks().forEach(check -> schema.check(normal(check)));
    table.foreignKeys().forEach(key -> schema.foreignKey(foreignKey(key)));
    if (table.virtual()) {
      SqlTokens definition = SqlTokens.of(table.definition(), dialect);
      schema.check(
          "USING "
              + normal(definition.from(definition.find("USING") + 1).textIn(table.definition())));
    }
    return schema.build();
  }

  private Column column(SqlColumn found) {
    Column column = Column.of(found.name(), SqlTypes.of(found.declaredType(), dialect));
    column = found.notNull() ? column.notNull() : column;
    if (found.generatedSql() != null) {
      return column.withGeneratedSql(normal(found.generatedSql()));
    } else if (found.autoIncrement()) {
      return column.withDefaultSql("AUTOINCREMENT");
    }
    String sql = found.defaultSql();
    return sql == null ? column : ColumnDefaults.apply(column, sql, dialect, this::normal);
  }

  private List<Index> indexes() {
    List<Index> indexes = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    List<SqlIndex> unnamed = new ArrayList<>();
    for (SqlIndex index : table.indexes()) {
      if (index.definition().isEmpty()) {
        unnamed.add(index);
      } else {
        taken.add(index.name());
        indexes.add(index(index.name(), index));
      }
    }
    // SQLite numbers these in declared order, which is no part of their meaning.
    unnamed.sort(Comparator.comparing(index -> terms(index).toString()));
    for (SqlIndex index : unnamed) {
      String stem = stem(index);
      String name = stem;
      for (int number = 1; !taken.add(name); number++) {
        name = stem + number;
      }
      indexes.add(index(name, index));
    }
    return indexes;
  }

  /** As PostgreSQL and Prisma name the index of a unique constraint. */
  private String stem(SqlIndex index) {
    StringBuilder name = new StringBuilder(table.name());
    index.terms().forEach(term -> name.append('_').append(term.column()));
    int[] kept = name.codePoints().limit(NAME_CHARACTERS).toArray();
    return new String(kept, 0, kept.length) + "_key";
  }

  private Index index(String name, SqlIndex found) {
    List<String> columns =
        found.terms().stream()
            .flatMap(term -> Stream.ofNullable(term.collation() == null ? term.column() : null))
            .distinct()
            .toList();
    boolean byColumns = columns.size() == found.terms().size() && found.traits().isEmpty();
    Index index = Index.of(name, byColumns ? columns : List.of());
    if (!byColumns || found.terms().stream().anyMatch(SqlIndex.Term::descending)) {
      index = index.withExpressions(terms(found));
    }
    index = found.unique() ? index.unique() : index;
    return found.whereSql() == null ? index : index.withWhereSql(normal(found.whereSql()));
  }

  private List<String> terms(SqlIndex index) {
    return Stream.concat(index.terms().stream().map(this::term), index.traits().stream()).toList();
  }

  private String term(SqlIndex.Term term) {
    String column = term.column();
    return (column != null ? SqlNormalizer.name(column) : normal(requireNonNull(term.expression())))
        + (term.collation() == null ? "" : " COLLATE " + term.collation())
        + (term.descending() ? " DESC" : "");
  }

  private static String foreignKey(SqlForeignKey key) {
    return "FOREIGN KEY"
        + names(key.columns())
        + " REFERENCES "
        + SqlNormalizer.name(key.parent())
        + names(key.parentColumns())
        + (key.onDelete().equals("NO ACTION") ? "" : " ON DELETE " + key.onDelete())
        + (key.onUpdate().equals("NO ACTION") ? "" : " ON UPDATE " + key.onUpdate())
        + (key.deferred() ? " DEFERRABLE INITIALLY DEFERRED" : "");
  }

  private static String names(List<String> names) {
    return names.isEmpty()
        ? ""
        : names.stream().map(SqlNormalizer::name).collect(Collectors.joining(", ", " (", ")"));
  }

  /** PostgreSQL prints an expression from its parse tree, so that has one spelling already. */
  private String normal(String expression) {
    return dialect == Dialect.SQLITE
        ? SqlNormalizer.of(expression, table)
        : SqlTokens.of(expression, dialect).bare().textIn(expression);
  }
}
