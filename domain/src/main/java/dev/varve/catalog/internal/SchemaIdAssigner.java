package dev.varve.catalog.internal;

import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import dev.varve.schema.internal.ColumnPairs;
import dev.varve.schema.internal.TypeChange;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Assigns ids to a new schema's columns and indexes. Those that carry over from the old schema keep
 * their ids, and the rest get unused ones.
 */
final class SchemaIdAssigner {
  private final List<StoredColumn> columns = new ArrayList<>();
  private final SortedMap<String, Integer> indexIds = new TreeMap<>();
  private final TableSchema schema;
  private final Map<Integer, StoredConversion> reversals = new HashMap<>();
  private final Set<String> retyped = new HashSet<>();
  private int nextId;
  private boolean addsIndex;

  SchemaIdAssigner(
      TableState table,
      @Nullable NumberedSchema old,
      TableSchema schema,
      ColumnPairs pairs,
      boolean hasRows) {
    this.schema = schema;
    nextId = table.nextId();
    Map<String, StoredColumn> oldColumns = new HashMap<>();
    if (old != null) {
      old.columns().forEach(column -> oldColumns.put(column.name(), column));
    }
    for (Column column : schema.columns()) {
      StoredColumn was = oldColumns.get(pairs.oldName(column.name()));
      // No row is older than a table's first columns, so they need no initial value.
      columns.add(
          was == null
              ? new StoredColumn(
                  column,
                  nextId++,
                  table.generation() + 1,
                  old == null ? null : column.defaultValue(),
                  List.of())
              : continued(was, column, table.generation() + 1, hasRows));
    }
    for (Index index : schema.indexes()) {
      if (index.isMaintained()) {
        Integer id =
            old == null || !Collections.disjoint(index.columns(), retyped)
                ? null
                : reusableIndexId(old, index, pairs);
        addsIndex |= id == null;
        indexIds.put(index.name(), id == null ? nextId++ : id);
      }
    }
  }

  private StoredColumn continued(
      StoredColumn was, Column column, long generation, boolean hasRows) {
    StoredColumn next =
        new StoredColumn(column, was.id(), was.since(), was.initial(), was.conversions());
    ColumnType from = was.column().type();
    if (!hasRows || TypeChange.between(from, column.type()) != TypeChange.OTHER) {
      return next;
    }
    retyped.add(column.name());
    reversals.put(was.id(), new StoredConversion(generation, generation + 1, column.type(), from));
    return next.withConversion(new StoredConversion(0, generation, from, column.type()));
  }

  /** The old schema as a rollback restores it, which converts back the rows written meanwhile. */
  NumberedSchema forRollback(NumberedSchema old) {
    List<StoredColumn> restored = new ArrayList<>();
    for (StoredColumn column : old.columns()) {
      StoredConversion reversal = reversals.get(column.id());
      restored.add(reversal == null ? column : column.withConversion(reversal));
    }
    return new NumberedSchema(old.schema(), restored, old.indexIds());
  }

  /**
   * The id of an old index that holds exactly the entries that {@code index} needs and has not been
   * reused yet; null if there is none.
   */
  private @Nullable Integer reusableIndexId(NumberedSchema old, Index index, ColumnPairs pairs) {
    for (Index was : old.schema().indexes()) {
      Integer id = old.indexIds().get(was.name());
      if (id != null
          && !indexIds.containsValue(id)
          && was.isUnique() == index.isUnique()
          && pairs.same(was.columns(), index.columns())) {
        return id;
      }
    }
    return null;
  }

  NumberedSchema numberedSchema() {
    return new NumberedSchema(schema, columns, indexIds);
  }

  int nextId() {
    return nextId;
  }

  boolean addsIndex() {
    return addsIndex;
  }
}
