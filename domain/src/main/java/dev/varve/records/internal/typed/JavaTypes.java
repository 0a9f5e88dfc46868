package dev.varve.records.internal.typed;

import dev.varve.encoding.Json;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import java.lang.invoke.MethodType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.util.UUID;
import java.util.stream.Stream;

/** The Java class of each column's values. */
public final class JavaTypes {
  private JavaTypes() {}

  /** A primitive where there is one and the column is not null. */
  public static Class<?> of(Column column) {
    Class<?> type = of(column.type().kind());
    return column.isNotNull() ? unboxed(type) : type;
  }

  static Class<?> of(ColumnType.Kind kind) {
    return switch (kind) {
      case BOOL -> Boolean.class;
      case INT32 -> Integer.class;
      case INT64 -> Long.class;
      case UINT64 -> BigInteger.class;
      case FLOAT64 -> Double.class;
      case DECIMAL -> BigDecimal.class;
      case TEXT -> String.class;
      case BYTES -> byte[].class;
      case TIMESTAMP -> Instant.class;
      case DATE -> LocalDate.class;
      case UUID -> UUID.class;
      case JSON -> Json.class;
      case SQL -> Object.class;
    };
  }

  /** The classes of the values in a row that was read. */
  public static Stream<Class<?>> columnClasses() {
    return Stream.of(ColumnType.Kind.values()).map(JavaTypes::of);
  }

  public static Class<?> boxed(Class<?> type) {
    return type.isPrimitive() ? MethodType.methodType(type).wrap().returnType() : type;
  }

  static Class<?> unboxed(Class<?> type) {
    return MethodType.methodType(type).unwrap().returnType();
  }
}
