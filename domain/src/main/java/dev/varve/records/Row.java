package dev.varve.records;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.varve.encoding.internal.JsonWriter;
import dev.varve.encoding.spi.Hash;
import dev.varve.encoding.spi.ValueText;
import dev.varve.error.spi.Errors;
import dev.varve.records.internal.ProjectedValues;
import dev.varve.records.internal.typed.PlainValues;
import dev.varve.records.spi.ValueConverters;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * An immutable row: values by column name, in order. A row that was read has every column, each of
 * the class that {@link dev.varve.schema.ColumnType.Kind} names. A row to be written may hold
 * anything that {@link dev.varve.schema.ColumnType#convert} takes; a column that it leaves out gets
 * its default.
 *
 * <p>Jackson writes a row as Varve's HTTP API does, and reads one, with no module to register.
 */
public final class Row {
  private final Map<String, @Nullable Object> values;

  private Row(Map<String, @Nullable Object> values) {
    this.values = Collections.unmodifiableMap(values);
  }

  /** A row of these columns, in the map's order. */
  @JsonCreator
  public static Row of(Map<String, ? extends @Nullable Object> values) {
    return new Row(
        values instanceof ProjectedValues immutable ? immutable : new LinkedHashMap<>(values));
  }

  /** A row of one column, to continue with {@link #with}. */
  public static Row of(String column, @Nullable Object value) {
    return of(Map.of()).with(column, value);
  }

  /** This row with one column added or replaced. */
  public Row with(String column, @Nullable Object value) {
    Map<String, @Nullable Object> copy = new LinkedHashMap<>(values);
    copy.put(column, value);
    return new Row(copy);
  }

  /** The column's value. Throws {@code invalid_argument} if the row has no such column. */
  public @Nullable Object get(String column) {
    Object value = values.get(column);
    if (value == null && !values.containsKey(column)) {
      throw Errors.invalid(
          "read column " + Errors.quote(column),
          "the row has only " + values.keySet(),
          "Correct the name");
    }
    return value;
  }

  /** The column's value, which must be null or of this class. */
  public <T> @Nullable T get(String column, Class<T> type) {
    Object value = get(column);
    if (value != null && !type.isInstance(value)) {
      throw Errors.invalid(
          "read column " + Errors.quote(column) + " as " + type.getSimpleName(),
          "it holds a " + value.getClass().getSimpleName(),
          "Ask for that class");
    }
    return type.cast(value);
  }

  /** The values by column, unmodifiable. */
  public Map<String, @Nullable Object> toMap() {
    return values;
  }

  /** Only strings, numbers, booleans and trees, which every {@code ObjectMapper} can write. */
  @JsonValue
  @SuppressWarnings("UnusedMethod") // Jackson calls it
  private Map<String, @Nullable Object> toJsonTree() {
    PlainValues plain = new PlainValues(ValueConverters.NONE);
    Map<String, @Nullable Object> tree = new LinkedHashMap<>();
    values.forEach(
        (column, given) -> {
          Object value = plain.of(given);
          tree.put(
              column,
              value instanceof Map || value instanceof List ? value : ValueText.tree(value));
        });
    return tree;
  }

  /**
   * A digest of a row that was read, which changes when any of its values does. It is also the
   * row's hash in the ledger: the SHA-256, in hex, of RFC 8785 JSON that holds each value as text.
   */
  public String etag() {
    Map<String, @Nullable Object> hashed = new HashMap<>();
    values.forEach((column, value) -> hashed.put(column, ValueText.hashed(value)));
    return Hash.of(JsonWriter.canonical(hashed)).toString();
  }

  /** Equal if the same columns have equal values, in any order. Byte arrays compare by content. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Row row
        && values.keySet().equals(row.values.keySet())
        && values.keySet().stream()
            .allMatch(column -> Objects.deepEquals(values.get(column), row.values.get(column)));
  }

  @Override
  public int hashCode() {
    int sum = 0;
    for (Object value : values.values()) {
      sum += value instanceof byte[] bytes ? Arrays.hashCode(bytes) : Objects.hashCode(value);
    }
    return sum;
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ", "{", "}");
    values.forEach(
        (column, value) -> text.add(column + "=" + (value == null ? null : ValueText.of(value))));
    return text.toString();
  }
}
