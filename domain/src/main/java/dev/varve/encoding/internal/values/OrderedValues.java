package dev.varve.encoding.internal.values;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.Json;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.EpochMicros;
import dev.varve.encoding.spi.ExactNumbers;
import dev.varve.encoding.spi.Utf8;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Encodes column values as key bytes whose unsigned order is the values' order. This is the one
 * definition of that order: keys, indexes, filters and sorts all use it.
 *
 * <p>No encoding is a prefix of another, and none starts with 0xff. So keys can be joined, and
 * appending 0xff to a key gives a bound past every key that starts with it.
 */
public final class OrderedValues {
  public static final int NULL = 0x00;
  public static final int BOOL = 0x08;
  public static final int NEGATIVE = 0x10;
  public static final int ZERO = 0x11;
  public static final int POSITIVE = 0x12;
  public static final int FIXED = 0x18;
  public static final int ID = 0x19;
  public static final int JSON = 0x20;
  public static final int STRING = 0x28;
  public static final int EXPONENT_BIAS = 0x8000;

  private OrderedValues() {}

  public static byte[] of(@Nullable Object value) {
    return write(new ByteWriter(), value).toBytes();
  }

  /** Compares two values of one column. Null comes first. */
  public static int compare(@Nullable Object left, @Nullable Object right) {
    if (left instanceof String a && right instanceof String b) {
      return Utf8.compare(a, b);
    }
    return Arrays.compareUnsigned(of(left), of(right));
  }

  public static ByteWriter write(ByteWriter out, @Nullable Object value) {
    if (value == null) {
      return out.octet(NULL);
    } else if (value instanceof String || value instanceof byte[]) {
      return prefix(out, value).octet(0);
    } else if (value instanceof Double real) {
      long bits = Double.doubleToLongBits(real);
      return fixed(out, bits < 0 ? bits ^ Long.MAX_VALUE : bits);
    } else if (value instanceof Number number) {
      return number(out, ExactNumbers.exact(number));
    } else if (value instanceof Boolean flag) {
      return out.octet(BOOL).flag(flag);
    } else if (value instanceof Instant time) {
      return fixed(out, EpochMicros.of(time));
    } else if (value instanceof LocalDate date) {
      return fixed(out, date.toEpochDay());
    } else if (value instanceof UUID id) {
      return out.octet(ID).fixed(id.getMostSignificantBits()).fixed(id.getLeastSignificantBits());
    }
    return escaped(out.octet(JSON), ((Json) value).toString().getBytes(UTF_8)).octet(0);
  }

  /**
   * Reads the encoding of one value from a key. If {@code inverted}, the key holds the bytes
   * complemented, and they are complemented back.
   */
  public static Bytes next(ByteReader in, boolean inverted) {
    ByteWriter out = new ByteWriter();
    int tag = copy(in, inverted, out);
    int fixed =
        switch (tag) {
          case NULL, ZERO, JSON, STRING -> 0;
          case BOOL -> 1;
          case NEGATIVE, POSITIVE -> 2;
          case FIXED -> Long.BYTES;
          case ID -> 2 * Long.BYTES;
          default -> throw in.damaged();
        };
    for (int i = 0; i < fixed; i++) {
      copy(in, inverted, out);
    }
    boolean more = tag == JSON || tag == STRING || tag == NEGATIVE || tag == POSITIVE;
    while (more) {
      int octet = copy(in, inverted, out);
      more = tag >= JSON ? octet != 0 : (octet % 2 == 1) == (tag == POSITIVE);
    }
    return Bytes.of(out);
  }

  private static int copy(ByteReader in, boolean inverted, ByteWriter out) {
    int octet = inverted ? in.octet() ^ 0xff : in.octet();
    out.octet(octet);
    return octet;
  }

  /** The bytes that start the encoding of all text, or all byte strings, that start with this. */
  public static ByteWriter prefix(ByteWriter out, Object textOrBytes) {
    return escaped(
        out.octet(STRING),
        textOrBytes instanceof String text ? text.getBytes(UTF_8) : (byte[]) textOrBytes);
  }

  /** 0x00 ends a string, so 0x00 and 0x01 inside one become 0x01 0x01 and 0x01 0x02. */
  private static ByteWriter escaped(ByteWriter out, byte[] bytes) {
    for (byte octet : bytes) {
      if (octet == 0 || octet == 1) {
        out.octet(1).octet(octet + 1);
      } else {
        out.octet(octet);
      }
    }
    return out;
  }

  private static ByteWriter fixed(ByteWriter out, long signed) {
    return out.octet(FIXED).fixed(signed ^ Long.MIN_VALUE);
  }

  /**
   * A sign, a decimal exponent, and the significant digits in pairs. A pair is doubled, plus one if
   * more follow. The form is the same at any scale, so every exact type shares it.
   */
  private static ByteWriter number(ByteWriter out, BigDecimal number) {
    if (number.signum() == 0) {
      return out.octet(ZERO);
    }
    int invert = number.signum() < 0 ? 0xff : 0;
    String digits = number.unscaledValue().abs().toString();
    int exponent = digits.length() - number.scale() + EXPONENT_BIAS;
    out.octet(invert == 0 ? POSITIVE : NEGATIVE)
        .octet((exponent >> 8) ^ invert)
        .octet(exponent ^ invert);
    int end = digits.length();
    while (digits.charAt(end - 1) == '0') {
      end--;
    }
    for (int i = 0; i < end; i += 2) {
      int pair = 10 * (digits.charAt(i) - '0') + (i + 1 < end ? digits.charAt(i + 1) - '0' : 0);
      out.octet((2 * pair + (i + 2 < end ? 1 : 0)) ^ invert);
    }
    return out;
  }
}
