package dev.varve.records.internal.typed;

import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.records.StoredAs;
import dev.varve.records.spi.ValueConverters;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Derives a table's columns from the components of a Java record. */
public final class DerivedColumns {
  /** Before each word of {@code lastLoginAt} and {@code baseURLPath} but the first. */
  private static final Pattern WORD_START =
      Pattern.compile("(?<=[\\p{Ll}\\d])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})");

  private DerivedColumns() {}

  public static List<Column> of(Class<? extends Record> type, ValueConverters converters) {
    List<Column> columns = new ArrayList<>();
    for (RecordClass.Component component : RecordClass.of(type).components) {
      String what = "derive a column from " + type.getSimpleName() + "." + component.name();
      try {
        columns.add(
            column(
                component,
                type.getRecordComponents()[columns.size()],
                ComponentType.of(type, component, converters)));
      } catch (MappingException unsupported) {
        throw Errors.invalid(what, String.valueOf(unsupported.getMessage()), "Pass one");
      } catch (InvalidValueException invalidValue) {
        throw invalidValue.during(what);
      }
    }
    return columns;
  }

  private static Column column(
      RecordClass.Component component, RecordComponent declaration, ComponentType type) {
    String snakeCase =
        WORD_START.matcher(component.name()).replaceAll("_").toLowerCase(Locale.ROOT);
    StoredAs storedAs = declaration.getAnnotation(StoredAs.class);
    Column column =
        Column.of(
            Objects.requireNonNullElse(component.column(), snakeCase),
            storedAs == null ? usualType(type) : ColumnType.parse(storedAs.value()));
    if (!type.suits(column.notNull())) {
      throw new InvalidValueException(
          type.declared() + " cannot be stored as " + column.type(), "Correct @StoredAs");
    }
    return mayBeNull(declaration) ? column : column.notNull();
  }

  private static ColumnType usualType(ComponentType type) {
    if (type.stored() == BigDecimal.class) {
      throw new InvalidValueException(
          "a decimal column needs a precision and a scale",
          "Mark the component, as in @StoredAs(\"decimal(12,2)\")");
    }
    return Stream.of(ColumnType.Kind.values())
        .filter(kind -> kind != ColumnType.Kind.SQL && JavaTypes.of(kind) == type.stored())
        .map(kind -> ColumnType.parse(kind.name()))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidValueException(
                    "no column type holds a " + type.declared(),
                    "Use int, long, double, String or Json"));
  }

  /** The libraries' annotations apply to the type, the component or its accessor. */
  private static boolean mayBeNull(RecordComponent component) {
    Class<?> type = component.getType();
    return type == Optional.class
        || JavaTypes.unboxed(type) != type
        || (!type.isPrimitive()
            && Stream.of(component.getAnnotatedType(), component, component.getAccessor())
                .flatMap(place -> Stream.of(place.getAnnotations()))
                .anyMatch(mark -> mark.annotationType().getSimpleName().equals("Nullable")));
  }
}
