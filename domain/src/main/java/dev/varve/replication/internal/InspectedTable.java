package dev.varve.replication.internal;

import dev.varve.error.VarveException;
import dev.varve.error.internal.CallerOption;
import dev.varve.migrations.internal.SchemaMapping;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.migrations.internal.TableInspector;
import dev.varve.ports.spi.node.NodeFile;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlTable;
import dev.varve.replication.spi.NodeOptions;
import dev.varve.replication.spi.SchemaReport;
import dev.varve.schema.Column;
import dev.varve.schema.TableSchema;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table's current definition in a node's SQLite file, and whether the node watches (replicates)
 * it.
 *
 * @param schema null if it cannot be described
 * @param leftOut why it is not watched; null if it is
 */
record InspectedTable(SqlTable sql, @Nullable TableSchema schema, @Nullable String leftOut) {
  static final String NOT_LISTED = "it is not in " + CallerOption.TABLES.flag();
  static final String INNER_TABLE =
      "its name marks it as an inner table of a virtual table. If it is not one, name it in "
          + CallerOption.TABLES.flag();

  private static final String VIRTUAL = "it is a virtual table, which can have no triggers";
  private static final Pattern STRICT = Pattern.compile("(?i)\\)[^)]*\\bSTRICT\\b[^)]*$");

  static List<InspectedTable> in(NodeFile file, NodeOptions options) {
    List<SqlTable> tables = TableInspector.completed(file.tables(), Dialect.SQLITE);
    // SQLite hides the inner tables of the modules that it has. Without its module, a virtual table
    // has no columns, and only the start of their names tells its inner tables.
    List<String> innerPrefixes =
        tables.stream()
            .filter(table -> table.virtual() && table.columns().isEmpty())
            .map(table -> SqlToken.fold(table.name()) + "_")
            .toList();
    return tables.stream().map(table -> of(file, table, options, innerPrefixes)).toList();
  }

  private static InspectedTable of(
      NodeFile file, SqlTable table, NodeOptions options, List<String> innerPrefixes) {
    TableSchema schema;
    try {
      schema = SchemaMapping.of(table, Dialect.SQLITE);
    } catch (VarveException undescribable) {
      return new InspectedTable(
          table, null, table.virtual() ? VIRTUAL : undescribable.getMessage());
    }
    String leftOut = null;
    if (options.excludes(table.name())) {
      leftOut = NOT_LISTED;
    } else if (table.virtual()) {
      leftOut = VIRTUAL;
    } else if (innerPrefixes.stream().anyMatch(SqlToken.fold(table.name())::startsWith)
        && !options.names(table.name())) {
      leftOut = INNER_TABLE;
    } else if (table.primaryKey().isEmpty()) {
      leftOut = "it has no primary key";
    } else if (TableInspector.isBookkeeping(table.name()) && !options.names(table.name())) {
      leftOut = "it is a migration tool's own record of this file";
    } else {
      String missing = file.missingExtension(table);
      if (missing != null) {
        leftOut = "the node lacks what the application uses to write it (" + missing + ")";
      }
    }
    return new InspectedTable(table, schema, leftOut);
  }

  String name() {
    return sql.name();
  }

  String hash() {
    return schema == null ? "" : schema.hash();
  }

  /** Whether one of the application's triggers has {@code RAISE} with this action. */
  boolean raises(String action) {
    return sql.triggers().stream()
        .map(trigger -> SqlTokens.of(trigger.definition(), Dialect.SQLITE))
        .anyMatch(
            tokens ->
                IntStream.range(0, tokens.size())
                    .anyMatch(i -> tokens.hasAt(i, "RAISE", "(", action)));
  }

  boolean isStrict() {
    return STRICT.matcher(sql.definition()).find();
  }

  SqliteAffinity affinity(SqlColumn column) {
    return SqliteAffinity.of(column.declaredType(), isStrict());
  }

  SchemaReport.TableReport report() {
    SortedMap<String, String> columns = new TreeMap<>();
    for (Column column : schema == null ? List.<Column>of() : schema.columns()) {
      columns.put(column.name(), column.toString().substring(column.name().length() + 1));
    }
    return new SchemaReport.TableReport(hash(), leftOut, columns);
  }
}
