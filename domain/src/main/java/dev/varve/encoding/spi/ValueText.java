package dev.varve.encoding.spi;

import dev.varve.encoding.Json;
import dev.varve.encoding.internal.JsonWriter;
import java.math.BigDecimal;
import java.util.Base64;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Formats a column's value as text or as JSON. The value's Java class determines the format. */
public final class ValueText {
  private ValueText() {}

  /**
   * The canonical text of a value, which its column type parses back; a JSON value gives its JSON.
   */
  public static String of(Object value) {
    if (value instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    } else if (value instanceof Double real) {
      return ExactNumbers.shortest(real);
    } else if (value instanceof byte[] bytes) {
      return Base64.getEncoder().encodeToString(bytes);
    }
    return value.toString();
  }

  /** The value as a JSON tree, in the form that Varve's JSON input and output use. */
  public static @Nullable Object tree(@Nullable Object value) {
    if (value == null || value instanceof Boolean || value instanceof Integer) {
      return value;
    } else if (value instanceof Double real && Double.isFinite(real)) {
      return real;
    }
    return value instanceof Json json ? json.toTree() : of(value);
  }

  /** The value as JSON text, for a message. */
  public static String literal(@Nullable Object value) {
    return value instanceof Number ? of(value) : JsonWriter.exact(tree(value));
  }

  /**
   * The value inside JSON that is hashed, where no number may pass through a double: null, a
   * boolean, {@code {"json": text}} for a JSON value, and otherwise its text.
   */
  public static @Nullable Object hashed(@Nullable Object value) {
    if (value instanceof Json) {
      return Map.of("json", value.toString());
    }
    return value == null || value instanceof Boolean ? value : of(value);
  }
}
