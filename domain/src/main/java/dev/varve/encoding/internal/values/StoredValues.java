package dev.varve.encoding.internal.values;

import dev.varve.encoding.Json;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Utf8;
import dev.varve.error.spi.VarveLimits;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Encodes a column's value for storage: a type tag, then the payload. The tag says how to read the
 * value even if the column's type has changed since, which is why widening a type rewrites nothing.
 */
public final class StoredValues {
  private static final int NULL = 0;
  private static final int FALSE = 1;
  private static final int TRUE = 2;
  private static final int INTEGER = 3;
  private static final int DECIMAL = 4;
  private static final int DOUBLE = 5;
  private static final int TEXT = 6;
  private static final int BYTES = 7;
  private static final int TIMESTAMP = 8;
  private static final int DATE = 9;
  private static final int ID = 10;
  private static final int JSON = 11;

  private StoredValues() {}

  public static ByteWriter write(ByteWriter out, @Nullable Object value) {
    if (value == null) {
      return out.octet(NULL);
    } else if (value instanceof String text) {
      return out.octet(TEXT).text(text);
    } else if (value instanceof Long || value instanceof Integer) {
      return out.octet(INTEGER).signed(((Number) value).longValue());
    } else if (value instanceof Boolean flag) {
      return out.octet(flag ? TRUE : FALSE);
    } else if (value instanceof Instant time) {
      return out.octet(TIMESTAMP).time(time);
    } else if (value instanceof BigDecimal decimal) {
      return out.octet(DECIMAL)
          .signed(decimal.scale())
          .bytes(decimal.unscaledValue().toByteArray());
    } else if (value instanceof BigInteger whole) {
      return write(out, new BigDecimal(whole));
    } else if (value instanceof Double real) {
      return out.octet(DOUBLE).fixed(Double.doubleToLongBits(real));
    } else if (value instanceof byte[] bytes) {
      return out.octet(BYTES).bytes(bytes);
    } else if (value instanceof LocalDate date) {
      return out.octet(DATE).signed(date.toEpochDay());
    } else if (value instanceof UUID id) {
      return out.octet(ID).fixed(id.getMostSignificantBits()).fixed(id.getLeastSignificantBits());
    }
    return out.octet(JSON).text(((Json) value).toString());
  }

  /**
   * An exact number comes back as a {@link Long} or a {@link BigDecimal}, whatever it went in as.
   */
  public static @Nullable Object read(ByteReader in) {
    return read(in.octet(), in);
  }

  /** Passes over a value, without building text or parsing JSON. */
  public static void skip(ByteReader in) {
    int tag = in.octet();
    if (tag == TEXT || tag == BYTES || tag == JSON) {
      in.skipBytes();
    } else {
      read(tag, in);
    }
  }

  private static @Nullable Object read(int tag, ByteReader in) {
    return switch (tag) {
      case NULL -> null;
      case FALSE -> false;
      case TRUE -> true;
      case INTEGER -> in.signed();
      case DECIMAL -> decimal(in);
      case DOUBLE -> Double.longBitsToDouble(in.fixed());
      case TEXT -> in.text();
      case BYTES -> in.bytes();
      case TIMESTAMP -> in.time();
      case DATE -> LocalDate.ofEpochDay(within(in, Integer.MAX_VALUE));
      case ID -> new UUID(in.fixed(), in.fixed());
      case JSON -> Json.parse(in.text());
      default -> throw in.damaged();
    };
  }

  /**
   * A scale and then the unscaled bytes. The scale is bounded, since arithmetic would expand it.
   */
  public static BigDecimal decimal(ByteReader in) {
    int scale = within(in, VarveLimits.NUMBER_DIGITS + VarveLimits.NUMBER_EXPONENT);
    byte[] unscaled = in.bytes();
    if (unscaled.length == 0) {
      throw in.damaged();
    }
    return new BigDecimal(new BigInteger(unscaled), scale);
  }

  private static int within(ByteReader in, int magnitude) {
    long number = in.signed();
    if (number < -magnitude || number > magnitude) {
      throw in.damaged();
    }
    return (int) number;
  }

  /** What a value counts toward the row limit: the length of text, bytes or JSON, else 8. */
  public static long size(@Nullable Object value) {
    if (value instanceof String || value instanceof Json) {
      return Utf8.length(value.toString());
    } else if (value instanceof byte[] bytes) {
      return bytes.length;
    }
    return value == null ? 0 : Long.BYTES;
  }
}
