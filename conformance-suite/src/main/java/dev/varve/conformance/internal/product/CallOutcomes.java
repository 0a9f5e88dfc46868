package dev.varve.conformance.internal.product;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.Varve;
import dev.varve.error.VarveException;
import dev.varve.paging.Page;
import dev.varve.records.Row;
import dev.varve.schema.TableSchema;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Describes a call's result as text, so that two texts are equal exactly when a user could not tell
 * the results apart. A result that is one of the API's interfaces is described by all its
 * accessors, so a new kind of result, or a new accessor, is compared with no change here.
 */
public final class CallOutcomes {
  private static final int LONGEST_SHOWN = 300;

  private CallOutcomes() {}

  /** The result, or {@code error} and the code. Messages may name the backend, and are left out. */
  public static String of(ApiCall call, Varve varve) {
    return of(call, () -> call.action().apply(varve));
  }

  /** The same for any work, which {@code call} names in a failure. */
  public static String of(Object call, Supplier<?> work) {
    try {
      return describe(work.get());
    } catch (VarveException e) {
      return switch (e.code()) {
        case INTERNAL, CORRUPT, UNAVAILABLE, OUTCOME_UNKNOWN ->
            throw new AssertionError(call + " failed: " + e.getMessage(), e);
        default -> "error " + e.code().wireName();
      };
    }
  }

  static String describe(@Nullable Object value) {
    if (value == null) {
      return "null";
    } else if (value instanceof String text) {
      return '"' + shorten(text).replace("\0", "\\0") + '"';
    } else if (value instanceof byte[] bytes) {
      return "0x" + shorten(HexFormat.of().formatHex(bytes));
    } else if (value instanceof Number) {
      return value + ":" + value.getClass().getSimpleName();
    } else if (value instanceof Optional<?> optional) {
      return optional.map(CallOutcomes::describe).orElse("empty");
    } else if (value instanceof Stream<?> stream) {
      return describe(stream.toList());
    } else if (value instanceof Collection<?> items) {
      return items.stream().map(CallOutcomes::describe).toList().toString();
    } else if (value instanceof Map<?, ?> map) {
      StringJoiner members = new StringJoiner(", ", "{", "}");
      map.forEach((name, member) -> members.add(name + "=" + describe(member)));
      return members.toString();
    } else if (value instanceof Row row) {
      return describe(row.toMap());
    } else if (value instanceof Page<?> page) {
      return describe(page.items()) + " then " + page.cursor();
    } else if (value instanceof VarveException failure) {
      return "error " + failure.code().wireName();
    } else if (value instanceof TableSchema schema) {
      return schema.toJson();
    }
    Map<String, @Nullable Object> properties = properties(value);
    return properties.isEmpty() ? value.toString() : describe(properties);
  }

  private static Map<String, @Nullable Object> properties(Object value) {
    Map<String, @Nullable Object> properties = new TreeMap<>();
    for (Class<?> type : value.getClass().getInterfaces()) {
      if (type.getName().startsWith("dev.varve.") && !type.getName().contains(".internal.")) {
        for (Method method : type.getMethods()) {
          if (method.getParameterCount() == 0 && !Modifier.isStatic(method.getModifiers())) {
            properties.put(method.getName(), read(method, value));
          }
        }
      }
    }
    return properties;
  }

  private static @Nullable Object read(Method accessor, Object value) {
    try {
      return accessor.invoke(value);
    } catch (IllegalAccessException | InvocationTargetException e) {
      throw new IllegalStateException("Cannot read " + accessor, e);
    }
  }

  private static String shorten(String text) {
    if (text.length() <= LONGEST_SHOWN) {
      return text;
    }
    CRC32C checksum = new CRC32C();
    checksum.update(text.getBytes(UTF_8));
    return "%s... (%s long, CRC %x)"
        .formatted(text.substring(0, 24), text.length(), checksum.getValue());
  }
}
