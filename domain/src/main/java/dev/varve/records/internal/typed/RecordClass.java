package dev.varve.records.internal.typed;

import static java.util.Objects.requireNonNull;

import dev.varve.error.spi.Errors;
import dev.varve.records.ColumnName;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cached method handles that construct a Java record and read its components. Reflection is used
 * once for each class.
 */
final class RecordClass {
  private static final ClassValue<RecordClass> KNOWN =
      new ClassValue<>() {
        @Override
        protected RecordClass computeValue(Class<?> type) {
          try {
            return new RecordClass(type);
          } catch (ReflectiveOperationException | InaccessibleObjectException closed) {
            throw Errors.invalid(
                "map rows to " + type.getName(),
                "its members cannot be reached",
                "Make it public, or open its package");
          }
        }
      };

  /** {@code column} is null unless {@link ColumnName} gives it. */
  record Component(
      String name,
      @Nullable String column,
      Class<?> type,
      Type genericType,
      MethodHandle accessor) {
    /** The component's name in JSON, when its record is inside a {@code json} column. */
    String member() {
      return column == null ? name : column;
    }
  }

  final List<Component> components = new ArrayList<>();
  final RecordPin pin;
  private final String name;
  private final MethodHandle constructor;

  private RecordClass(Class<?> type) throws ReflectiveOperationException {
    if (!type.isRecord()) {
      throw Errors.invalid(
          "map rows to " + type.getName(), "it is not a record", "Give a record's class");
    }
    name = type.getSimpleName();
    for (RecordComponent component : type.getRecordComponents()) {
      ColumnName named = component.getAnnotation(ColumnName.class);
      Method accessor = component.getAccessor();
      accessor.setAccessible(true);
      components.add(
          new Component(
              component.getName(),
              named == null ? null : named.value(),
              component.getType(),
              component.getGenericType(),
              MethodHandles.lookup().unreflect(accessor).asType(MethodType.genericMethodType(1))));
    }
    Constructor<?> canonical =
        type.getDeclaredConstructor(
            components.stream().map(Component::type).toArray(Class<?>[]::new));
    canonical.setAccessible(true);
    constructor =
        MethodHandles.lookup()
            .unreflectConstructor(canonical)
            .asSpreader(Object[].class, components.size())
            .asType(MethodType.genericMethodType(1));
    pin = RecordPin.of(type, components.stream().map(Component::member).toList());
  }

  static RecordClass of(Class<? extends Record> type) {
    return KNOWN.get(type);
  }

  /** Throws {@link MappingException} if the record's constructor refuses the values. */
  Object build(@Nullable Object[] values) {
    try {
      return requireNonNull(call(constructor, values));
    } catch (RuntimeException refusal) {
      throw new MappingException(
          "the constructor of " + name + " refuses it (" + refusal + ")", refusal);
    }
  }

  @Nullable Object get(Object record, int component) {
    return call(components.get(component).accessor, record);
  }

  private static @Nullable Object call(MethodHandle handle, Object argument) {
    try {
      return (Object) handle.invokeExact(argument);
    } catch (RuntimeException | Error unchecked) {
      throw unchecked;
    } catch (Throwable checked) {
      // Neither a record's constructor nor its accessors may declare one.
      throw new UndeclaredThrowableException(checked);
    }
  }
}
