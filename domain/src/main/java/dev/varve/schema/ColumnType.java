package dev.varve.schema;

import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The type of a column, with its length, or its precision and scale. */
public final class ColumnType {
  /** The kinds of type, each with the Java class of its values. */
  public enum Kind {
    /** {@link Boolean}. */
    BOOL,
    /** {@link Integer}. */
    INT32,
    /** {@link Long}. */
    INT64,
    /** {@link java.math.BigInteger}. */
    UINT64,
    /** {@link Double}. NaN sorts last, and −0 is kept as 0. */
    FLOAT64,
    /** {@link java.math.BigDecimal}, at the type's scale. */
    DECIMAL,
    /** {@link String}. Length and order are by code point. */
    TEXT,
    /** {@code byte[]}. */
    BYTES,
    /** {@link java.time.Instant}, to the microsecond, in the years 1 to 9999. */
    TIMESTAMP,
    /** {@link java.time.LocalDate}, in the years 1 to 9999. */
    DATE,
    /** {@link java.util.UUID}. */
    UUID,
    /** {@link dev.varve.encoding.Json}. */
    JSON,
    /**
     * An imported type with no equal here: {@link String} for text, else {@link
     * dev.varve.encoding.Json}.
     */
    SQL
  }

  public static final ColumnType BOOL = plain(Kind.BOOL);
  public static final ColumnType INT32 = plain(Kind.INT32);
  public static final ColumnType INT64 = plain(Kind.INT64);
  public static final ColumnType UINT64 = plain(Kind.UINT64);
  public static final ColumnType FLOAT64 = plain(Kind.FLOAT64);
  public static final ColumnType TEXT = plain(Kind.TEXT);
  public static final ColumnType BYTES = plain(Kind.BYTES);
  public static final ColumnType TIMESTAMP = plain(Kind.TIMESTAMP);
  public static final ColumnType DATE = plain(Kind.DATE);
  public static final ColumnType UUID = plain(Kind.UUID);
  public static final ColumnType JSON = plain(Kind.JSON);

  private static final List<ColumnType> PLAIN =
      List.of(BOOL, INT32, INT64, UINT64, FLOAT64, TEXT, BYTES, TIMESTAMP, DATE, UUID, JSON);
  private static final Pattern SIZED =
      Pattern.compile("(text|decimal) *\\( *(\\d{1,9}) *(?:, *(\\d{1,9}) *)?\\)");

  private final Kind kind;
  private final String name;
  private final int size;
  private final int scale;

  private ColumnType(Kind kind, String name, int size, int scale) {
    this.kind = kind;
    this.name = name;
    this.size = size;
    this.scale = scale;
  }

  private static ColumnType plain(Kind kind) {
    return new ColumnType(kind, kind.name().toLowerCase(Locale.ROOT), 0, 0);
  }

  /** Text of at most this many code points. */
  public static ColumnType text(int length) {
    if (length < 1) {
      throw new InvalidValueException(
          "text(" + length + ") can hold nothing", "Give a length from 1");
    }
    return new ColumnType(Kind.TEXT, "text(" + length + ")", length, 0);
  }

  /** A number of {@code precision} digits, {@code scale} of them after the point. */
  public static ColumnType decimal(int precision, int scale) {
    String name = "decimal(" + precision + "," + scale + ")";
    if (precision < 1 || precision > VarveLimits.NUMBER_DIGITS || scale < 0 || scale > precision) {
      throw new InvalidValueException(
          name + " is not a type",
          "Give a precision from 1 to "
              + VarveLimits.NUMBER_DIGITS
              + ", and a scale from 0 to the precision");
    }
    return new ColumnType(Kind.DECIMAL, name, precision, scale);
  }

  /** An imported type with no equal here. Its name is kept in upper case, with single spaces. */
  public static ColumnType sql(String name) {
    String tidy = name.strip().replaceAll("\\s+", " ").replaceAll(" ?([(),]) ?", "$1");
    return new ColumnType(
        Kind.SQL, "sql:" + SchemaNames.check("SQL type", tidy.toUpperCase(Locale.ROOT)), 0, 0);
  }

  /** Reads a type as a schema file spells it, such as {@code decimal(12,2)}, in any letter case. */
  public static ColumnType parse(String text) {
    String lower = text.strip().toLowerCase(Locale.ROOT);
    if (lower.startsWith("sql:")) {
      return sql(text.strip().substring("sql:".length()));
    }
    for (ColumnType type : PLAIN) {
      if (type.name.equals(lower)) {
        return type;
      }
    }
    Matcher sized = SIZED.matcher(lower);
    if (sized.matches()) {
      int size = Integer.parseInt(sized.group(2));
      String scale = sized.group(3);
      if (sized.group(1).equals("decimal")) {
        return decimal(size, scale == null ? 0 : Integer.parseInt(scale));
      } else if (scale == null) {
        return text(size);
      }
    }
    throw new InvalidValueException(
        Errors.quote(text) + " is not a type",
        "Use bool, int32, int64, uint64, float64, decimal(p,s), text, text(n), bytes, timestamp, date, uuid or json");
  }

  public Kind kind() {
    return kind;
  }

  /** The length of {@code text(n)} or the precision of a decimal; otherwise 0. */
  public int size() {
    return size;
  }

  /** The scale of a decimal; otherwise 0. */
  public int scale() {
    return scale;
  }

  /**
   * The value as this type holds it. Takes the type's own class, any number that fits exactly, and
   * the text that JSON uses for the type. Nothing is rounded, but for a float64 and for a time's
   * digits past the microsecond.
   *
   * @throws dev.varve.error.VarveException {@code invalid_argument} if the value does not fit
   */
  public Object convert(Object value) {
    return ValueConversion.to(this, value);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ColumnType type && name.equals(type.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  /** The type as a schema file spells it. */
  @Override
  public String toString() {
    return name;
  }
}
