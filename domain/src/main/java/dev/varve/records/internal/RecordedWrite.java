package dev.varve.records.internal;

import dev.varve.encoding.Json;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.values.OrderedValues;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.ExactNumbers;
import dev.varve.encoding.spi.JsonObject;
import dev.varve.encoding.spi.ValueText;
import dev.varve.error.VarveException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.ledger.EventType;
import dev.varve.ledger.internal.RecordedChange;
import dev.varve.schema.ColumnType;
import dev.varve.schema.internal.TypeChange;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One put or delete, read back from the ledger entry that {@link WritesPayload} built.
 *
 * @param key the key's values, as {@link ValueText#hashed} gives them
 * @param hash the row's hash; null for a delete
 */
record RecordedWrite(long seq, String table, long generation, List<?> key, @Nullable String hash) {
  /**
   * The entry's writes to {@code keys} tables, at most one for each row; none if it records
   * something else.
   */
  static List<RecordedWrite> in(RecordedChange change) {
    List<RecordedWrite> writes = new ArrayList<>();
    if (change.is(EventType.ROWS_WRITTEN)) {
      for (Object listed : change.payload().list("tables")) {
        JsonObject table = JsonObject.atPath(listed, "tables");
        String name = table.text("table");
        long generation = table.number("generation").longValue();
        for (String kind : table.has("audit") ? List.<String>of() : List.of("put", "deleted")) {
          for (Object each : table.list(kind)) {
            JsonObject row = JsonObject.atPath(each, kind);
            String hash = kind.equals("put") ? row.text("hash") : null;
            writes.add(new RecordedWrite(change.seq(), name, generation, row.list("key"), hash));
          }
        }
      }
    }
    return writes;
  }

  /**
   * The key's stored bytes in a table whose key has these types. Null if it does not fit them: the
   * table has then changed its key since, which it can do only after all its rows were deleted.
   */
  @Nullable Bytes storedKey(List<ColumnType> types) {
    if (types.size() != key.size()) {
      return null;
    }
    ByteWriter out = new ByteWriter();
    try {
      for (int i = 0; i < types.size(); i++) {
        OrderedValues.write(out, value(key.get(i), types.get(i)));
      }
    } catch (VarveException | NumberFormatException otherType) {
      return null;
    }
    Bytes stored = Bytes.of(out);
    return stored.length() - 2 * key.size() > VarveLimits.KEY_BYTES ? null : stored;
  }

  /** Ignores a type's size, since a row may not fit a narrower type that is being backfilled. */
  private static @Nullable Object value(@Nullable Object hashed, ColumnType type) {
    if (hashed instanceof Map<?, ?> json) {
      return Json.parse(String.valueOf(json.get("json")));
    } else if (!(hashed instanceof String text) || type.kind() == ColumnType.Kind.TEXT) {
      return hashed;
    } else {
      return TypeChange.isExactNumber(type) ? ExactNumbers.parse(text) : type.convert(text);
    }
  }

  /** The key for a message, such as {@code ("acme", 7)}. */
  String describeKey(List<ColumnType> types) {
    RowValues values = new RowValues(key.size());
    List<Integer> positions = IntStream.range(0, key.size()).boxed().toList();
    positions.forEach(i -> values.set(i, value(key.get(i), types.get(i))));
    return values.describe(positions);
  }
}
