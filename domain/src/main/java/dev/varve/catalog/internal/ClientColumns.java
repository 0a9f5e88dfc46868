package dev.varve.catalog.internal;

import dev.varve.schema.TableSchema;
import dev.varve.schema.internal.ColumnPairs;
import dev.varve.storage.internal.TypedKey;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * How the columns of the schema that a client was built for relate to a table's current columns.
 *
 * @param pairs from the client's names to the table's
 * @param awaited the client's columns that the table has yet to get
 * @param isPrivate whether only other tenants have declared the schema, so that a message must not
 *     name a column of it that this table lacks
 * @param sources the keys, besides the table's state, that this was worked out from
 */
record ClientColumns(
    TableSchema schema,
    ColumnPairs pairs,
    Age age,
    Set<String> awaited,
    boolean isPrivate,
    List<TypedKey> sources) {
  /** Whether the client's schema came before the table's current one, or after it. */
  enum Age {
    OLDER,
    NEWER,
    UNKNOWN
  }

  /** The table's id for each of the client's columns that the table has. */
  Map<String, Integer> idsIn(TableState table) {
    Map<String, Integer> ids = new HashMap<>();
    table.live().current().columnIds().forEach((name, id) -> ids.put(pairs.oldName(name), id));
    ids.remove(null);
    return ids;
  }
}
