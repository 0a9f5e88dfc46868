package dev.varve.records.internal.typed;

import dev.varve.encoding.Json;
import dev.varve.records.ValueConverter;
import dev.varve.records.spi.ValueConverters;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * How a record's component is stored in a column.
 *
 * @param stored the boxed class of the column's values, such as {@code String} for an enum
 */
record ComponentType(DeclaredType declared, Class<?> stored, ValueReader reader) {
  private static final Set<Class<?>> TIMES =
      Set.of(OffsetDateTime.class, ZonedDateTime.class, LocalDateTime.class);

  /** Throws {@link MappingException} if the type cannot be stored. */
  static ComponentType of(
      Class<? extends Record> record, RecordClass.Component component, ValueConverters converters) {
    DeclaredType type = DeclaredType.of(record).resolve(component.genericType());
    return new ComponentType(
        type, storedClass(type, converters), new ValueReaders(converters).of(type));
  }

  private static Class<?> storedClass(DeclaredType type, ValueConverters converters) {
    Class<?> raw = type.raw();
    ValueConverter<Object, Object> converter = converters.find(raw);
    if (converter != null) {
      return storedClass(DeclaredType.of(converter.storedType()), converters);
    } else if (raw == Optional.class) {
      return storedClass(type.argument(0), converters);
    } else if (raw.isEnum()) {
      return String.class;
    } else if (TIMES.contains(raw)) {
      return Instant.class;
    }
    boolean structured =
        raw.isRecord()
            || Collection.class.isAssignableFrom(raw)
            || Map.class.isAssignableFrom(raw)
            || (raw.isArray() && raw != byte[].class);
    return structured ? Json.class : JavaTypes.boxed(raw);
  }

  /**
   * Whether the component can stand for this column. A primitive cannot if the column is nullable.
   */
  boolean suits(Column column) {
    ColumnType.Kind kind = column.type().kind();
    // An imported type such as an enum of PostgreSQL holds text.
    boolean sameClass =
        stored == JavaTypes.of(kind) || (kind == ColumnType.Kind.SQL && stored == String.class);
    return sameClass && (column.isNotNull() || !declared.raw().isPrimitive());
  }
}
