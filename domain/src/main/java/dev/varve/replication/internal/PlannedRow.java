package dev.varve.replication.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.rollout.internal.RowEvent;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is to become of one row.
 *
 * @param was null if the row does not exist
 * @param next null if it is not to exist
 * @param anew whether it was deleted on the way, so that columns which are not set start again
 */
record PlannedRow(
    List<Object> key,
    Bytes identity,
    @Nullable Map<String, @Nullable Object> was,
    @Nullable Map<String, @Nullable Object> next,
    boolean anew) {

  PlannedRow then(RowEvent.Type type, Map<String, @Nullable Object> values) {
    if (type == RowEvent.Type.DELETE || (type == RowEvent.Type.AMEND && next == null)) {
      return new PlannedRow(key, identity, was, null, true);
    }
    Map<String, @Nullable Object> merged = new LinkedHashMap<>(next == null ? Map.of() : next);
    merged.putAll(values);
    return new PlannedRow(key, identity, was, merged, anew);
  }
}
