package dev.varve.app.json;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON object whose members keep their order. Values are those that {@link JsonText} takes. */
public final class JsonMap {
  private final Map<String, @Nullable Object> members = new LinkedHashMap<>();

  public static JsonMap of(String name, @Nullable Object value) {
    return new JsonMap().with(name, value);
  }

  public static JsonMap of(Map<String, ?> members) {
    JsonMap map = new JsonMap();
    map.members.putAll(members);
    return map;
  }

  /** Adds a member, and returns this shape. */
  public JsonMap with(String name, @Nullable Object value) {
    members.put(name, value);
    return this;
  }

  public Map<String, @Nullable Object> members() {
    return Collections.unmodifiableMap(members);
  }

  /** A constant as JSON and the command line spell it, such as {@code column_added}. */
  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
