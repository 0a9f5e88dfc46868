package dev.varve.client.spi;

import com.google.protobuf.ByteString;
import com.google.protobuf.NullValue;
import dev.varve.client.v1.ValuesProto;
import dev.varve.client.v1.ValuesProto.Cell;
import dev.varve.client.v1.ValuesProto.Value;
import dev.varve.encoding.Json;
import dev.varve.encoding.spi.ExactNumbers;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.records.Row;
import dev.varve.schema.ColumnType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.Temporal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Converts column values and rows to and from protobuf. Whether a value fits its column is left to
 * the domain.
 */
public final class ValueWire {
  private ValueWire() {}

  public static Value write(@Nullable Object value) {
    Value.Builder out = Value.newBuilder();
    if (value == null) {
      out.setNullValue(NullValue.NULL_VALUE);
    } else if (value instanceof String text) {
      out.setTextValue(text);
    } else if (value instanceof Number number) {
      write(number, out);
    } else if (value instanceof Boolean flag) {
      out.setBoolValue(flag);
    } else if (value instanceof byte[] bytes) {
      out.setBytesValue(ByteString.copyFrom(bytes));
    } else if (value instanceof LocalDate date) {
      out.setDateValue(date.toString());
    } else if (value instanceof Temporal) {
      out.setTimestampValue(WireConversions.write((Instant) ColumnType.TIMESTAMP.convert(value)));
    } else if (value instanceof UUID uuid) {
      out.setUuidValue(uuid.toString());
    } else {
      out.setJsonValue(Json.of(value).toString());
    }
    return out.build();
  }

  private static void write(Number number, Value.Builder out) {
    if (number instanceof Integer whole) {
      out.setInt32Value(whole);
    } else if (number instanceof Long whole) {
      out.setInt64Value(whole);
    } else if (number instanceof Double || number instanceof Float) {
      out.setFloat64Value(number.doubleValue());
    } else if (number instanceof BigInteger whole
        && whole.signum() >= 0
        && whole.bitLength() <= Long.SIZE) {
      out.setUint64Value(whole.longValue());
    } else {
      BigDecimal exact = ExactNumbers.exact(number);
      out.setDecimalValue(exact.scale() < 0 ? exact.toString() : exact.toPlainString());
    }
  }

  public static @Nullable Object read(Value value) {
    return switch (value.getKindCase()) {
      case NULL_VALUE -> null;
      case KIND_NOT_SET -> nothing(value);
      case BOOL_VALUE -> value.getBoolValue();
      case INT32_VALUE -> value.getInt32Value();
      case INT64_VALUE -> value.getInt64Value();
      case UINT64_VALUE -> new BigInteger(Long.toUnsignedString(value.getUint64Value()));
      case FLOAT64_VALUE -> value.getFloat64Value();
      case DECIMAL_VALUE -> ExactNumbers.parse(value.getDecimalValue());
      case TEXT_VALUE -> value.getTextValue();
      case BYTES_VALUE -> value.getBytesValue().toByteArray();
      case TIMESTAMP_VALUE -> WireConversions.read(value.getTimestampValue());
      case DATE_VALUE -> ColumnType.DATE.convert(value.getDateValue());
      case UUID_VALUE -> ColumnType.UUID.convert(value.getUuidValue());
      case JSON_VALUE -> Json.parse(value.getJsonValue());
    };
  }

  /** A kind from a later release must not pass for null. */
  private static @Nullable Object nothing(Value value) {
    if (!value.getUnknownFields().asMap().isEmpty()) {
      throw new InvalidValueException(
          "a Value has a kind that this Varve does not know", "Upgrade Varve");
    }
    return null;
  }

  public static List<Value> writeAll(List<?> values) {
    return values.stream().map(ValueWire::write).toList();
  }

  /** The list may hold nulls. */
  public static List<Object> readAll(List<Value> values) {
    return values.stream().map(ValueWire::read).toList();
  }

  public static ValuesProto.Row writeRow(Row row) {
    ValuesProto.Row.Builder out = ValuesProto.Row.newBuilder();
    row.toMap()
        .forEach(
            (column, value) -> {
              try {
                out.addCells(Cell.newBuilder().setColumn(column).setValue(write(value)));
              } catch (InvalidValueException invalidValue) {
                throw inColumn(column, invalidValue);
              }
            });
    return out.build();
  }

  public static Row readRow(ValuesProto.Row row) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    for (Cell cell : row.getCellsList()) {
      try {
        if (values.containsKey(cell.getColumn())) {
          throw new InvalidValueException("there are two values", "Give one");
        }
        values.put(cell.getColumn(), read(cell.getValue()));
      } catch (InvalidValueException invalidValue) {
        throw inColumn(cell.getColumn(), invalidValue);
      }
    }
    return Row.of(values);
  }

  private static VarveException inColumn(String column, InvalidValueException invalidValue) {
    return invalidValue.at("in column " + Errors.quote(column)).with("column", column);
  }
}
