package dev.varve.records.internal.typed;

import dev.varve.encoding.Json;
import dev.varve.encoding.internal.JsonWriter;
import dev.varve.encoding.spi.ValueText;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.records.ValueConverter;
import dev.varve.records.spi.ValueConverters;
import java.lang.reflect.Array;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns an application's values into those that columns take: an enum into its name, an {@code
 * Optional} into its value or null, and a record or a collection into a JSON tree. A value of any
 * other class is returned as it is, for its column to accept or refuse.
 */
public record PlainValues(ValueConverters converters) {
  /** Stops at a value that contains itself. The column applies the real limit, which is lower. */
  private static final int MAX_DEPTH = 4 * VarveLimits.DEPTH;

  public @Nullable Object of(@Nullable Object value) {
    return plain(value, 0);
  }

  private @Nullable Object plain(@Nullable Object value, int depth) {
    if (value == null || value instanceof String) {
      return value;
    } else if (depth > MAX_DEPTH) {
      throw JsonWriter.tooDeep();
    }
    ValueConverter<Object, Object> converter = converters.find(value.getClass());
    if (converter != null) {
      return plain(converted(converter, value), depth + 1);
    } else if (value instanceof Number || value instanceof Instant || value instanceof byte[]) {
      return value;
    } else if (value instanceof Optional<?> optional) {
      return plain(optional.orElse(null), depth + 1);
    } else if (value instanceof Enum<?> constant) {
      return constant.name();
    } else if (value instanceof Record record) {
      return object(record, depth + 1);
    } else if (value instanceof Map<?, ?> map) {
      return object(map, depth + 1);
    } else if (value instanceof Collection<?> items) {
      return array(items, depth + 1);
    } else if (value.getClass().isArray()) {
      return array(
          IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i)).toList(),
          depth + 1);
    }
    return value;
  }

  private static Object converted(ValueConverter<Object, Object> converter, Object value) {
    try {
      return converter.toStored(value);
    } catch (RuntimeException refusal) {
      throw new VarveException(
          ErrorCode.INVALID_ARGUMENT,
          "Cannot store a %s: its converter refuses it (%s). Correct the value or the converter."
              .formatted(converter.type().getSimpleName(), refusal),
          refusal);
    }
  }

  /** Null components are left out, so that adding an optional one changes no stored value. */
  private Map<String, @Nullable Object> object(Record record, int depth) {
    RecordClass type = RecordClass.of(record.getClass());
    Map<String, @Nullable Object> members = new LinkedHashMap<>();
    for (int i = 0; i < type.components.size(); i++) {
      Object value = plain(type.get(record, i), depth);
      if (value != null) {
        members.put(type.components.get(i).member(), inJson(value));
      }
    }
    return members;
  }

  private Map<@Nullable Object, @Nullable Object> object(Map<?, ?> map, int depth) {
    Map<@Nullable Object, @Nullable Object> members = new LinkedHashMap<>();
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      Object key = inJson(plain(entry.getKey(), depth));
      Object name = key instanceof Number || key instanceof Boolean ? ValueText.of(key) : key;
      if (members.containsKey(name)) {
        throw new InvalidValueException(
            "two keys of a map are both stored as " + Errors.quote(String.valueOf(name)),
            "Remove one");
      }
      members.put(name, inJson(plain(entry.getValue(), depth)));
    }
    return members;
  }

  /** A set is sorted, so that equal sets are equal in a filter. */
  private List<@Nullable Object> array(Collection<?> items, int depth) {
    List<@Nullable Object> array = new ArrayList<>(items.size());
    items.forEach(item -> array.add(inJson(plain(item, depth))));
    if (items instanceof Set) {
      array.sort(Comparator.comparing(JsonWriter::exact));
    }
    return array;
  }

  /** JSON has no times, ids or bytes, so inside it they are text. */
  private static @Nullable Object inJson(@Nullable Object plain) {
    if (plain instanceof Json json) {
      return json.toTree();
    } else if (plain instanceof OffsetDateTime
        || plain instanceof ZonedDateTime
        || plain instanceof LocalDateTime) {
      return DateTimeFormatter.ISO_DATE_TIME.format((TemporalAccessor) plain);
    }
    boolean text =
        plain instanceof Instant
            || plain instanceof LocalDate
            || plain instanceof UUID
            || plain instanceof byte[];
    return plain != null && text ? ValueText.of(plain) : plain;
  }
}
