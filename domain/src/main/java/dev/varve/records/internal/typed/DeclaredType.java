package dev.varve.records.internal.typed;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The type of a record's component, such as {@code List<Address>}, with its wildcards and type
 * variables resolved.
 *
 * @param arguments the type arguments; for an array, the type of its items
 */
record DeclaredType(Class<?> raw, List<DeclaredType> arguments) {
  static DeclaredType of(Class<?> type) {
    return new DeclaredType(type, type.isArray() ? List.of(of(type.componentType())) : List.of());
  }

  /** The type of one of this record's components. */
  DeclaredType resolve(Type member) {
    if (member instanceof ParameterizedType generic) {
      return new DeclaredType(
          (Class<?>) generic.getRawType(),
          Stream.of(generic.getActualTypeArguments()).map(this::resolve).toList());
    } else if (member instanceof GenericArrayType array) {
      DeclaredType item = resolve(array.getGenericComponentType());
      return new DeclaredType(item.raw.arrayType(), List.of(item));
    } else if (member instanceof WildcardType wildcard) {
      return resolve(wildcard.getUpperBounds()[0]);
    } else if (member instanceof TypeVariable<?> variable) {
      return argument(Arrays.asList(raw.getTypeParameters()).indexOf(variable));
    }
    return of((Class<?>) member);
  }

  /** {@code Object} where a raw type gives none. */
  DeclaredType argument(int position) {
    return position < arguments.size() ? arguments.get(position) : of(Object.class);
  }

  @Override
  public String toString() {
    return arguments.isEmpty() || raw.isArray()
        ? raw.getSimpleName()
        : arguments.stream()
            .map(DeclaredType::toString)
            .collect(Collectors.joining(", ", raw.getSimpleName() + "<", ">"));
  }
}
