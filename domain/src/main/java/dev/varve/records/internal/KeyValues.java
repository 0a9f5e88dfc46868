package dev.varve.records.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.Json;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.values.OrderedValues;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.EpochMicros;
import dev.varve.schema.ColumnType;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads a column's value back from its {@link OrderedValues} encoding in an index entry. */
final class KeyValues {
  private KeyValues() {}

  /** An exact number comes back as a {@link BigDecimal} of any scale. */
  static @Nullable Object read(Bytes encoded, ColumnType type) {
    ByteReader in = ByteReader.of(encoded.array(), "an index entry");
    int tag = in.octet();
    return switch (tag) {
      case OrderedValues.NULL -> null;
      case OrderedValues.BOOL -> in.flag();
      case OrderedValues.ZERO -> BigDecimal.ZERO;
      case OrderedValues.POSITIVE -> magnitude(in, 0);
      case OrderedValues.NEGATIVE -> magnitude(in, 0xff).negate();
      case OrderedValues.FIXED -> fixed(in.fixed() ^ Long.MIN_VALUE, type);
      case OrderedValues.ID -> new UUID(in.fixed(), in.fixed());
      case OrderedValues.JSON -> Json.parse(new String(unescaped(in), UTF_8));
      case OrderedValues.STRING ->
          type.kind() == ColumnType.Kind.BYTES ? unescaped(in) : new String(unescaped(in), UTF_8);
      default -> throw in.damaged();
    };
  }

  private static Object fixed(long bits, ColumnType type) {
    return switch (type.kind()) {
      case TIMESTAMP -> EpochMicros.toInstant(bits);
      case DATE -> LocalDate.ofEpochDay(bits);
      default -> Double.longBitsToDouble(bits < 0 ? bits ^ Long.MAX_VALUE : bits);
    };
  }

  private static BigDecimal magnitude(ByteReader in, int invert) {
    int exponent = (in.octet() ^ invert) << 8 | (in.octet() ^ invert);
    StringBuilder digits = new StringBuilder();
    while (in.hasMore()) {
      int pair = (in.octet() ^ invert) / 2;
      digits.append(pair / 10).append(pair % 10);
    }
    return new BigDecimal(digits.toString())
        .scaleByPowerOfTen(exponent - OrderedValues.EXPONENT_BIAS - digits.length())
        .stripTrailingZeros();
  }

  private static byte[] unescaped(ByteReader in) {
    ByteWriter out = new ByteWriter();
    for (int octet = in.octet(); octet != 0; octet = in.octet()) {
      out.octet(octet == 1 ? in.octet() - 1 : octet);
    }
    return out.toBytes();
  }
}
