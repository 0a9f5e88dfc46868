package dev.varve.records.spi;

import dev.varve.error.spi.Errors;
import dev.varve.records.ValueConverter;
import dev.varve.records.internal.typed.JavaTypes;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The converters that an application has registered. At most one serves any class, so a value is
 * read by the converter that wrote it.
 */
public final class ValueConverters {
  public static final ValueConverters NONE = new ValueConverters(List.of());

  private final List<ValueConverter<?, ?>> all;

  private ValueConverters(List<ValueConverter<?, ?>> all) {
    this.all = all;
  }

  /** Throws {@code invalid_argument} if the converters contradict each other or a column type. */
  public static ValueConverters of(List<ValueConverter<?, ?>> converters) {
    ValueConverters checked = new ValueConverters(List.copyOf(converters));
    for (int i = 0; i < converters.size(); i++) {
      checked.check(converters.get(i), converters.subList(0, i));
    }
    return checked;
  }

  private void check(ValueConverter<?, ?> converter, List<ValueConverter<?, ?>> earlier) {
    Class<?> type = JavaTypes.boxed(converter.type());
    String what = "use the converter for " + type.getSimpleName();
    if (Stream.concat(
            JavaTypes.columnClasses(),
            Stream.of(Optional.class, ArrayList.class, LinkedHashMap.class))
        .anyMatch(type::isAssignableFrom)) {
      throw Errors.invalid(
          what, "Varve stores such values itself", "Wrap them in a class of your own");
    }
    for (ValueConverter<?, ?> other : earlier) {
      if (other.type().isAssignableFrom(type) || type.isAssignableFrom(other.type())) {
        throw Errors.invalid(
            what,
            "the converter for " + other.type().getSimpleName() + " takes the same values",
            "Keep one");
      }
    }
    if (find(converter.storedType()) != null) {
      throw Errors.invalid(
          what,
          "it stores a " + converter.storedType().getSimpleName() + ", which has a converter too",
          "Convert to a class that Varve knows, such as String");
    }
  }

  /** The converter for this class or for one of its supertypes, if there is one. */
  @SuppressWarnings("unchecked") // callers pass it only instances of the classes that it names
  public @Nullable ValueConverter<Object, Object> find(Class<?> type) {
    for (ValueConverter<?, ?> converter : all) {
      if (converter.type().isAssignableFrom(type)) {
        return (ValueConverter<Object, Object>) converter;
      }
    }
    return null;
  }
}
