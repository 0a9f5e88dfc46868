package dev.varve.records.internal.typed;

import dev.varve.encoding.Json;
import dev.varve.encoding.spi.ValueText;
import dev.varve.error.spi.Errors;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Says why a Java type cannot be stored, or cannot hold a stored value. It never leaves this
 * package: the caller that knows the row or the record makes an error of it.
 */
final class MappingException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  MappingException(String why) {
    super(why);
  }

  MappingException(String why, @Nullable Throwable cause) {
    super(why, cause);
  }

  static MappingException doesNotFit(@Nullable Object stored, Object type) {
    return new MappingException(show(stored) + " does not fit " + type);
  }

  /** A stored value, short enough for a message. */
  static String show(@Nullable Object stored) {
    if (stored instanceof String text) {
      return Errors.quote(text);
    } else if (stored instanceof Json json) {
      return show(json.toTree());
    } else if (stored instanceof Map || stored instanceof List) {
      return stored instanceof Map ? "an object" : "a list";
    }
    return stored instanceof byte[] ? "a byte string" : ValueText.literal(stored);
  }

  /** The same failure, inside a larger value: {@code in("item 2")}. */
  MappingException in(String place) {
    return new MappingException("in " + place + ", " + getMessage(), getCause());
  }
}
