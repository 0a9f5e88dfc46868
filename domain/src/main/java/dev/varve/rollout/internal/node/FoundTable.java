package dev.varve.rollout.internal.node;

import dev.varve.error.VarveException;
import dev.varve.migrations.internal.Inspection;
import dev.varve.migrations.internal.SchemaMapping;
import dev.varve.ports.internal.node.NodeFile;
import dev.varve.ports.internal.sql.Dialect;
import dev.varve.ports.internal.sql.SqlColumn;
import dev.varve.ports.internal.sql.SqlTable;
import dev.varve.schema.Column;
import dev.varve.schema.TableSchema;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A table's current definition in a node's SQLite file, and whether the node watches (replicates)
 * it.
 *
 * @param schema null if it cannot be described
 * @param leftOut why it is not watched; null if it is
 */
record FoundTable(SqlTable sql, @Nullable TableSchema schema, @Nullable String leftOut) {
  static final String NOT_LISTED = "it is not in --tables";

  private static final Pattern STRICT = Pattern.compile("(?i)\\)[^)]*\\bSTRICT\\b[^)]*$");

  static List<FoundTable> in(NodeFile file, NodeOptions options) {
    return Inspection.completed(file.tables(), Dialect.SQLITE).stream()
        .map(table -> of(table, options))
        .toList();
  }

  private static FoundTable of(SqlTable table, NodeOptions options) {
    TableSchema schema;
    try {
      schema = SchemaMapping.of(table, Dialect.SQLITE);
    } catch (VarveException undescribable) {
      return new FoundTable(table, null, undescribable.getMessage());
    }
    String leftOut = null;
    if (options.excludes(table.name())) {
      leftOut = NOT_LISTED;
    } else if (table.virtual()) {
      leftOut = "it is a virtual table, which can have no triggers";
    } else if (table.primaryKey().isEmpty()) {
      leftOut = "it has no primary key";
    } else if (Inspection.isBookkeeping(table.name()) && !options.names(table.name())) {
      leftOut = "it is a migration tool's own record of this file";
    }
    return new FoundTable(table, schema, leftOut);
  }

  String name() {
    return sql.name();
  }

  String hash() {
    return schema == null ? "" : schema.hash();
  }

  boolean isStrict() {
    return STRICT.matcher(sql.definition()).find();
  }

  Affinity affinity(SqlColumn column) {
    return Affinity.of(column.declaredType(), isStrict());
  }

  SchemaReport.TableReport report() {
    SortedMap<String, String> columns = new TreeMap<>();
    for (Column column : schema == null ? List.<Column>of() : schema.columns()) {
      columns.put(column.name(), column.toString().substring(column.name().length() + 1));
    }
    return new SchemaReport.TableReport(hash(), leftOut, columns);
  }
}
