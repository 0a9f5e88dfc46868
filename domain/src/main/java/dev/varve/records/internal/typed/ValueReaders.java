package dev.varve.records.internal.typed;

import static java.util.Objects.requireNonNull;

import dev.varve.encoding.Json;
import dev.varve.error.spi.Errors;
import dev.varve.records.ValueConverter;
import dev.varve.records.spi.ValueConverters;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Builds the {@link ValueReader} for a type, with those of the types inside it. It is the inverse
 * of {@link PlainValues}.
 */
final class ValueReaders {
  private final ValueConverters converters;

  /** The readers of nested records, so that a record may contain its own type. */
  private final Map<DeclaredType, ValueReader> records = new HashMap<>();

  ValueReaders(ValueConverters converters) {
    this.converters = converters;
  }

  /** Throws {@link MappingException} if the type, or one inside it, cannot be stored. */
  ValueReader of(DeclaredType type) {
    Class<?> raw = type.raw();
    ValueConverter<Object, Object> converter = converters.find(raw);
    if (converter != null) {
      return converting(converter, raw);
    } else if (raw == Optional.class) {
      ValueReader value = of(type.argument(0));
      return stored -> Optional.ofNullable(value.read(stored));
    } else if (raw.isEnum()) {
      return constants(raw);
    }
    ValueReader scalar = ScalarReaders.of(raw);
    if (scalar != null) {
      return scalar;
    }
    ValueReader structure = raw.isRecord() ? record(type) : CollectionReaders.of(type, this);
    if (structure == null) {
      throw new MappingException(type + " has no ValueConverter");
    }
    return stored -> {
      Object tree = stored instanceof Json json ? json.toTree() : stored;
      return tree == null ? null : structure.read(tree);
    };
  }

  /** The same for a part of a JSON tree, where null is a value that {@link Json} can hold. */
  ValueReader inJson(DeclaredType type) {
    return type.raw() == Json.class ? Json::of : of(type);
  }

  private ValueReader converting(ValueConverter<Object, Object> converter, Class<?> wanted) {
    ValueReader plain = of(DeclaredType.of(JavaTypes.boxed(converter.storedType())));
    return stored -> {
      Object value = plain.read(stored);
      if (value == null) {
        return null;
      }
      try {
        return wanted.cast(converter.fromStored(value));
      } catch (RuntimeException refusal) {
        throw new MappingException(
            "the converter for %s refuses %s (%s)"
                .formatted(wanted.getSimpleName(), MappingException.show(stored), refusal),
            refusal);
      }
    };
  }

  private static ValueReader constants(Class<?> type) {
    Map<String, Object> byName = new HashMap<>();
    for (Object constant : type.getEnumConstants()) {
      byName.put(((Enum<?>) constant).name(), constant);
    }
    return stored -> {
      if (stored != null && !byName.containsKey(stored)) {
        throw new MappingException(
            MappingException.show(stored) + " is not a constant of " + type.getSimpleName());
      }
      return byName.get(stored);
    };
  }

  private ValueReader record(DeclaredType type) {
    if (!records.containsKey(type)) {
      records.put(type, tree -> requireNonNull(records.get(type)).read(tree));
      try {
        records.put(type, members(type));
      } catch (MappingException unsupported) {
        records.remove(type);
        throw unsupported;
      }
    }
    return requireNonNull(records.get(type));
  }

  private ValueReader members(DeclaredType type) {
    RecordClass record = RecordClass.of(type.raw().asSubclass(Record.class));
    List<String> names = record.components.stream().map(RecordClass.Component::member).toList();
    List<ValueReader> readers =
        record.components.stream().map(each -> inJson(type.resolve(each.genericType()))).toList();
    return tree -> {
      if (!(tree instanceof Map<?, ?> members)) {
        throw MappingException.doesNotFit(tree, type);
      }
      // Passing over a member would lose it the next time that the record is written.
      members.forEach(
          (name, value) -> {
            if (value != null && !names.contains(name)) {
              throw new MappingException(
                  type + " has no component for member " + Errors.quote(name.toString()));
            }
          });
      @Nullable Object[] values = new Object[names.size()];
      for (int i = 0; i < values.length; i++) {
        String name = names.get(i);
        try {
          if (members.containsKey(name) || record.components.get(i).type() != Json.class) {
            values[i] = readers.get(i).read(members.get(name));
          }
        } catch (MappingException inside) {
          throw inside.in("member " + name);
        }
      }
      return record.build(values);
    };
  }
}
