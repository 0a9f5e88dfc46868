package dev.varve.app.json;

import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Converts domain values to the forms that they have in JSON. */
public final class JsonValues {
  private JsonValues() {}

  /** A constant as JSON and the command line spell it, such as {@code column_added}. */
  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  public static @Nullable Long orNull(OptionalLong number) {
    return number.isPresent() ? number.getAsLong() : null;
  }

  public static List<String> texts(List<?> items) {
    return items.stream().map(Object::toString).toList();
  }

  static String base64(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }
}
