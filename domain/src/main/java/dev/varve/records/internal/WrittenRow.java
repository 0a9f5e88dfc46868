package dev.varve.records.internal;

import dev.varve.catalog.internal.GenerationColumns;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.ValueText;
import dev.varve.ledger.internal.RowDigest;
import dev.varve.records.Row;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A stored row in the columns of the generation that wrote it, which are what its digest covers.
 */
public record WrittenRow(GenerationColumns columns, Row row) {
  public static WrittenRow of(GenerationColumns columns, Bytes stored) {
    return new WrittenRow(columns, RowCodec.asWritten(columns, stored));
  }

  /** The generation that wrote a stored row. */
  public static long generation(Bytes stored) {
    return RowCodec.generation(stored);
  }

  /** The same row with its columns in the order that they were added, and not by name. */
  public WrittenRow inOrderAdded() {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    row.toMap().keySet().stream()
        .sorted(Comparator.comparing(name -> columns.ids().getOrDefault(name, 0)))
        .forEach(name -> values.put(name, row.get(name)));
    return new WrittenRow(columns, Row.of(values));
  }

  /** The key's values, as a digest covers them. */
  public List<@Nullable Object> hashedKey() {
    List<String> names = columns.schema().primaryKey();
    List<@Nullable Object> key = new ArrayList<>();
    (names.isEmpty() ? List.of(TableSchema.ROW_ID) : names)
        .forEach(name -> key.add(ValueText.hashed(row.get(name))));
    return key;
  }

  /** Whether this row, or its deletion, is what the stamp's digest was made from. */
  public boolean matches(RowStamp stamp, boolean deletes) {
    return RowDigest.of(stamp.salt(), stamp.seq(), hashedKey(), deletes ? null : row.etag())
        .equals(stamp.digest());
  }

  static boolean isSame(@Nullable Object left, @Nullable Object right) {
    return Objects.equals(ValueText.hashed(left), ValueText.hashed(right));
  }
}
