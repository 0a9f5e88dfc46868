package dev.varve.records.internal.typed;

import dev.varve.encoding.Json;
import dev.varve.schema.Column;
import java.lang.invoke.MethodType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.util.UUID;

/** The Java class of each column's values. */
public final class JavaTypes {
  private JavaTypes() {}

  /** A primitive where there is one and the column is not null. */
  public static Class<?> of(Column column) {
    Class<?> type =
        switch (column.type().kind()) {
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
    return column.isNotNull() ? MethodType.methodType(type).unwrap().returnType() : type;
  }

  static boolean holds(Class<?> component, Column column) {
    return component == of(column) || component == boxed(of(column));
  }

  static Class<?> boxed(Class<?> type) {
    return type.isPrimitive() ? MethodType.methodType(type).wrap().returnType() : type;
  }
}
