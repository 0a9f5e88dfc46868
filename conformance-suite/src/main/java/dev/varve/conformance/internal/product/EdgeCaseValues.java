package dev.varve.conformance.internal.product;

import dev.varve.error.spi.VarveLimits;
import dev.varve.ports.store.StoreLimits;
import dev.varve.records.Row;
import dev.varve.schema.ColumnType;
import java.math.BigDecimal;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Tuple;

/**
 * Generates edge-case values of each column type, and occasionally a value just outside the type's
 * limits.
 */
final class EdgeCaseValues {
  private static final String ASTRAL = Character.toString(0x1F30B);
  private static final String LAST_BEFORE_ASTRAL = Character.toString(0xFFFF);

  private EdgeCaseValues() {}

  static Arbitrary<Object> of(ColumnType type) {
    return switch (type.kind()) {
      case BOOL -> oneOf(false, true);
      case INT32 -> mostly(oneOf(0, -1, Integer.MIN_VALUE, Integer.MAX_VALUE), oneOf(1L << 31));
      case INT64 -> oneOf(0L, -1L, 255L, 256L, (1L << 53) + 1, Long.MIN_VALUE, Long.MAX_VALUE);
      case UINT64 ->
          mostly(
              oneOf("0", "9223372036854775808", "18446744073709551615"),
              oneOf("18446744073709551616", "-1"));
      case FLOAT64 ->
          oneOf(
              0.0,
              -0.0,
              -1.5,
              Double.NaN,
              Double.MIN_VALUE,
              Double.MAX_VALUE,
              Double.NEGATIVE_INFINITY);
      case DECIMAL ->
          mostly(
                  oneOf("1", "1.0", "1.00", "1.000", "-0.01", "9999999999.99"),
                  oneOf("1.001", "1E+10"))
              .map(text -> new BigDecimal(text.toString()));
      case TEXT, SQL -> text();
      case BYTES -> mostly(shortBytes(), longBytes());
      case TIMESTAMP ->
          oneOf(
              "1970-01-01T00:00:00Z",
              "1969-12-31T23:59:59.999999Z",
              "0001-01-01T00:00:00Z",
              "9999-12-31T23:59:59.999999Z");
      case DATE -> oneOf("1970-01-01", "2024-02-29", "0001-01-01", "9999-12-31");
      case UUID -> oneOf(new UUID(0, 0), new UUID(-1, -1), new UUID(Long.MIN_VALUE, 1));
      case JSON -> oneOf(List.of(), Map.of("\0" + ASTRAL, List.of(true, new BigDecimal("0.10"))));
    };
  }

  /**
   * The key of a row of one of the two tables. There are few keys, so that calls touch the same
   * rows.
   */
  static Arbitrary<List<Object>> key(String table) {
    if (table.equals(ScriptSchemas.PAIRS)) {
      return Combinators.combine(oneOf(0.0, -0.0, -1.5, Double.NaN), shortBytes()).as(List::of);
    }
    Arbitrary<Object> nearTheLimit =
        Arbitraries.integers().between(-4, 1).map(over -> "k".repeat(VarveLimits.KEY_BYTES + over));
    return mostly(text(), nearTheLimit).map(List::of);
  }

  static Arbitrary<Row> row(String table) {
    List<String> keyColumns = ScriptSchemas.of(table, ScriptSchemas.Variant.FIRST).primaryKey();
    Arbitrary<Map.Entry<String, Object>> cell =
        Arbitraries.of(ScriptSchemas.TYPES)
            .flatMap(type -> of(type).map(value -> Map.entry(ScriptSchemas.column(type), value)));
    return Combinators.combine(key(table), cell.list().ofMaxSize(8))
        .as(
            (key, cells) -> {
              Map<String, Object> row = new LinkedHashMap<>();
              for (int i = 0; i < key.size(); i++) {
                row.put(keyColumns.get(i), key.get(i));
              }
              cells.forEach(entry -> row.put(entry.getKey(), entry.getValue()));
              return Row.of(row);
            });
  }

  private static Arbitrary<Object> text() {
    return oneOf("a", "", "\0", "a\0", "A", "é", LAST_BEFORE_ASTRAL, ASTRAL);
  }

  private static Arbitrary<Object> shortBytes() {
    return Arbitraries.of("", "00", "00ff", "80", "ff").map(HexFormat.of()::parseHex);
  }

  /** Around a store's largest value, and around the largest row. */
  private static Arbitrary<Object> longBytes() {
    return Arbitraries.of(
            StoreLimits.VALUE_BYTES,
            StoreLimits.VALUE_BYTES + 1,
            VarveLimits.ROW_BYTES - 200,
            VarveLimits.ROW_BYTES + 1)
        .map(EdgeCaseValues::noise);
  }

  static byte[] noise(int length) {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    return bytes;
  }

  private static Arbitrary<Object> oneOf(Object... values) {
    return Arbitraries.of(values);
  }

  private static Arbitrary<Object> mostly(Arbitrary<Object> usual, Arbitrary<Object> rare) {
    return Arbitraries.frequencyOf(Tuple.of(12, usual), Tuple.of(1, rare));
  }
}
