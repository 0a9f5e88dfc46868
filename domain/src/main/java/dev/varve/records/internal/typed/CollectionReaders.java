package dev.varve.records.internal.typed;

import dev.varve.error.spi.Errors;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads lists, sets and arrays from JSON arrays, and maps from JSON objects. */
final class CollectionReaders {
  private CollectionReaders() {}

  /** Null if the type is no collection, map or array that can be made here. */
  @SuppressWarnings({"unchecked", "rawtypes"}) // the enum's class is known only at run time
  static @Nullable ValueReader of(DeclaredType type, ValueReaders readers) {
    Class<?> raw = type.raw();
    Class first = type.argument(0).raw();
    if (raw.isArray()) {
      return array(first, collection(type, ArrayList::new, readers));
    } else if (raw == EnumSet.class) {
      return collection(type, () -> EnumSet.noneOf(first), readers);
    } else if (raw == EnumMap.class) {
      return map(type, () -> new EnumMap(first), readers);
    } else if (Collection.class.isAssignableFrom(raw)) {
      Supplier<Collection<@Nullable Object>> empty =
          firstOfClass(raw, List.of(ArrayList::new, LinkedHashSet::new, TreeSet::new));
      return empty == null ? null : collection(type, empty, readers);
    } else if (Map.class.isAssignableFrom(raw)) {
      Supplier<Map<@Nullable Object, @Nullable Object>> empty =
          firstOfClass(raw, List.of(LinkedHashMap::new, TreeMap::new));
      return empty == null ? null : map(type, empty, readers);
    }
    return null;
  }

  private static <T> @Nullable Supplier<T> firstOfClass(Class<?> raw, List<Supplier<T>> choices) {
    return choices.stream().filter(choice -> raw.isInstance(choice.get())).findFirst().orElse(null);
  }

  private static ValueReader array(Class<?> itemClass, ValueReader list) {
    return tree -> {
      List<?> items = list.read(tree) instanceof List<?> read ? read : List.of();
      Object array = Array.newInstance(itemClass, items.size());
      for (int i = 0; i < items.size(); i++) {
        Array.set(array, i, items.get(i));
      }
      return array;
    };
  }

  private static ValueReader collection(
      DeclaredType type, Supplier<Collection<@Nullable Object>> empty, ValueReaders readers) {
    ValueReader reader = readers.inJson(type.argument(0));
    return tree -> {
      if (!(tree instanceof List<?> items)) {
        throw MappingException.doesNotFit(tree, type);
      }
      Collection<@Nullable Object> all = empty.get();
      for (Object item : items) {
        try {
          Object value = reader.read(item);
          if (value == null && (all instanceof TreeSet || all instanceof EnumSet)) {
            throw MappingException.doesNotFit(null, type);
          } else if (!all.add(value)) {
            throw new MappingException(MappingException.show(item) + " stands twice in a set");
          }
        } catch (MappingException inside) {
          throw inside.in("item " + (all.size() + 1));
        }
      }
      return all;
    };
  }

  private static ValueReader map(
      DeclaredType type,
      Supplier<Map<@Nullable Object, @Nullable Object>> empty,
      ValueReaders readers) {
    ValueReader keys = readers.of(type.argument(0));
    ValueReader values = readers.inJson(type.argument(1));
    return tree -> {
      if (!(tree instanceof Map<?, ?> members)) {
        throw MappingException.doesNotFit(tree, type);
      }
      Map<@Nullable Object, @Nullable Object> all = empty.get();
      for (Map.Entry<?, ?> member : members.entrySet()) {
        try {
          Object key = keys.read(member.getKey());
          if (all.containsKey(key)) {
            throw new MappingException("an earlier member has the same key");
          }
          all.put(key, values.read(member.getValue()));
        } catch (MappingException inside) {
          throw inside.in("member " + Errors.quote(member.getKey().toString()));
        }
      }
      return all;
    };
  }
}
