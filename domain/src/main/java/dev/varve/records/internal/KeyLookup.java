package dev.varve.records.internal;

import dev.varve.catalog.internal.RowLayout;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.records.Row;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Reads rows by their keys. */
public final class KeyLookup {
  private static final int MAX_KEYS = 10_000;
  private static final int MAX_BYTES = 16 * VarveLimits.MIB;

  private KeyLookup() {}

  /** Each key as a list of its values, where a key of one column may be the value itself. */
  public static List<List<Object>> keysOf(Collection<?> keys) {
    checkCount(keys.size());
    return keys.stream().map(KeyLookup::valuesOf).toList();
  }

  private static List<Object> valuesOf(@Nullable Object key) {
    if (key instanceof List<?> values) {
      return new ArrayList<>(values);
    }
    return key instanceof Object[] values ? Arrays.asList(values) : Collections.singletonList(key);
  }

  private static void checkCount(int keys) {
    if (keys > MAX_KEYS) {
      throw Errors.tooLarge(
          "get the rows", "the keys are past the limit of 10,000", "Ask for fewer at a time");
    }
  }

  /** The row of each key, in order, from one snapshot. */
  static List<Optional<Row>> getAll(TenantView view, TableBinding table, List<List<Object>> keys) {
    checkCount(keys.size());
    List<TypedKey> slots = new ArrayList<>();
    for (List<Object> key : keys) {
      try {
        slots.add(slotOf(table, key));
      } catch (VarveException refusal) {
        throw refusal.with("row", slots.size() + 1);
      }
    }
    List<Optional<Row>> rows = new ArrayList<>();
    long bytes = 0;
    while (rows.size() < slots.size()) {
      int count = Math.min(RowExaminer.BATCH, slots.size() - rows.size());
      IntFunction<@Nullable Bytes> found =
          view.getEach(slots.subList(rows.size(), rows.size() + count));
      for (int i = 0; i < count; i++) {
        Bytes stored = found.apply(i);
        bytes += stored == null ? 0 : stored.length();
        if (bytes > MAX_BYTES) {
          throw Errors.tooLarge(
                  "get the rows", "they are past the limit of 16 MiB", "Ask for fewer at a time")
              .with("table", table.name());
        }
        rows.add(rowOf(table, stored));
      }
    }
    return rows;
  }

  static TypedKey slotOf(TableBinding table, List<Object> key) {
    RowLayout layout = table.layout();
    try {
      RowValues values = RowInput.key(table.pin().forReading(), layout.columns().size(), key);
      return table.rowSlot(
          RowInput.withinLimit(values.ordered(layout.keyPositions()), key.size(), "its key"));
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during("get a row from table " + table.name()).with("table", table.name());
    }
  }

  static Optional<Row> rowOf(TableBinding table, @Nullable Bytes stored) {
    return Optional.ofNullable(stored)
        .map(bytes -> RowCodec.decode(table.layout(), bytes).project(table.pin().forReading()));
  }
}
