package dev.varve.encoding.internal;

import dev.varve.error.internal.Errors;
import dev.varve.error.internal.InvalidValueException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Typed access to a parsed JSON object with a fixed set of members. Each error names the member and
 * the object.
 */
public final class JsonObject {
  private final Map<?, ?> members;
  private final String place;

  private JsonObject(Map<?, ?> members, String place) {
    this.members = members;
    this.place = place;
  }

  /**
   * Checks that {@code tree} is an object with no member but those allowed.
   *
   * @param place what the object is, such as "column 2"
   */
  public static JsonObject of(@Nullable Object tree, String place, String... allowed) {
    if (!(tree instanceof Map<?, ?> members)) {
      throw new InvalidValueException(place + " is not a JSON object", "Write it as {...}");
    }
    List<String> names = List.of(allowed);
    for (Object name : members.keySet()) {
      if (!names.contains(String.valueOf(name))) {
        throw new InvalidValueException(
            place + " has the unknown member " + Errors.quote(String.valueOf(name)),
            "Use only " + String.join(", ", names));
      }
    }
    return new JsonObject(members, place);
  }

  /** The member's value; null if it is absent or null. */
  public @Nullable Object get(String name) {
    return members.get(name);
  }

  public String text(String name) {
    String text = optionalText(name);
    if (text == null) {
      throw new InvalidValueException(place + " has no \"" + name + "\"", "Add it");
    }
    return text;
  }

  public @Nullable String optionalText(String name) {
    return typed(name, String.class, "text in quotes");
  }

  /** False if absent. */
  public boolean flag(String name) {
    return Boolean.TRUE.equals(typed(name, Boolean.class, "true or false"));
  }

  public @Nullable Long optionalCount(String name) {
    String wanted = "a whole number from 0";
    Number number = typed(name, Number.class, wanted);
    if (number == null) {
      return null;
    }
    try {
      long count = ExactNumbers.exact(number).longValueExact();
      if (count < 0) {
        throw wrong(name, wanted);
      }
      return count;
    } catch (ArithmeticException e) {
      throw wrong(name, wanted);
    }
  }

  /** Empty if absent. */
  public List<?> list(String name) {
    List<?> items = typed(name, List.class, "a list");
    return items == null ? List.of() : items;
  }

  /** Empty if absent. */
  public List<String> texts(String name) {
    List<String> texts = new ArrayList<>();
    for (Object item : list(name)) {
      if (!(item instanceof String text)) {
        throw wrong(name, "a list of text");
      }
      texts.add(text);
    }
    return texts;
  }

  private <T> @Nullable T typed(String name, Class<T> type, String wanted) {
    Object value = members.get(name);
    if (value != null && !type.isInstance(value)) {
      throw wrong(name, wanted);
    }
    return type.cast(value);
  }

  private InvalidValueException wrong(String name, String wanted) {
    return new InvalidValueException(
        "\"" + name + "\" of " + place + " is of the wrong kind", "Give " + wanted);
  }
}
