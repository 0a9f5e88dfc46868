package dev.varve.encoding.spi;

import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Typed access to a parsed JSON object. Each error names the member and the object: in words for an
 * object made by {@link #of}, and as a path, such as {@code rules[0].predicate.value}, for one made
 * by {@link #atPath}.
 */
public final class JsonObject {
  private static final int PLAIN_SCALE = 30;

  private static final String WRITE_OBJECT = "Write it as {...}";

  private final Map<?, ?> members;
  private final String place;
  private final boolean placeIsPath;

  private JsonObject(Map<?, ?> members, String place, boolean placeIsPath) {
    this.members = members;
    this.place = place;
    this.placeIsPath = placeIsPath;
  }

  /**
   * Checks that {@code tree} is an object with no member but those allowed.
   *
   * @param place what the object is, such as "column 2"
   */
  public static JsonObject of(@Nullable Object tree, String place, String... allowed) {
    Map<?, ?> members = membersOf(tree, place);
    List<String> names = List.of(allowed);
    for (Object name : members.keySet()) {
      if (!names.contains(String.valueOf(name))) {
        throw new InvalidValueException(
            place + " has the unknown member " + Errors.quote(String.valueOf(name)),
            "Use only " + String.join(", ", names));
      }
    }
    return new JsonObject(members, place, false);
  }

  /** Checks that {@code tree} is an object, which may have any members. */
  public static JsonObject atPath(@Nullable Object tree, String path) {
    if (tree == null) {
      throw new InvalidValueException(path + " is missing", WRITE_OBJECT);
    }
    return new JsonObject(membersOf(tree, path), path, true);
  }

  /** Checks that {@code tree} is an object, and returns it as a map. */
  public static Map<?, ?> membersOf(@Nullable Object tree, String place) {
    if (tree instanceof Map<?, ?> members) {
      return members;
    }
    throw new InvalidValueException(place + " is not a JSON object", WRITE_OBJECT);
  }

  public Map<?, ?> members() {
    return members;
  }

  /** Whether the member is present and not null. */
  public boolean has(String name) {
    return get(name) != null;
  }

  public String pathOf(String name) {
    return place + "." + name;
  }

  public JsonObject object(String name) {
    return atPath(get(name), pathOf(name));
  }

  public BigDecimal number(String name) {
    return required(name, BigDecimal.class, "a number");
  }

  /** The member's value; null if it is absent or null. */
  public @Nullable Object get(String name) {
    return members.get(name);
  }

  public String text(String name) {
    return required(name, String.class, "text in quotes");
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

  /** A member that must be there, where {@code wanted} completes "Give". */
  public <T> T required(String name, Class<T> type, String wanted) {
    T value = typed(name, type, wanted);
    if (value == null) {
      throw placeIsPath
          ? wrong(name, wanted)
          : new InvalidValueException(place + " has no \"" + name + "\"", "Add it");
    }
    return value;
  }

  private <T> @Nullable T typed(String name, Class<T> type, String wanted) {
    Object value = members.get(name);
    if (value != null && !type.isInstance(value)) {
      throw wrong(name, wanted);
    }
    return type.cast(value);
  }

  /** The error for a member whose value is not what is {@code wanted}. */
  public InvalidValueException wrong(String name, String wanted) {
    return new InvalidValueException(
        placeIsPath
            ? pathOf(name) + " is " + (has(name) ? describe(get(name)) : "missing")
            : "\"" + name + "\" of " + place + " is of the wrong kind",
        "Give " + wanted);
  }

  /**
   * A parsed value in a few words. Verdicts' stored reasoning quotes this, so it must not change.
   */
  public static String describe(@Nullable Object value) {
    if (value instanceof BigDecimal number) {
      BigDecimal least = number.stripTrailingZeros();
      return Math.abs(least.scale()) <= PLAIN_SCALE ? least.toPlainString() : least.toString();
    } else if (value instanceof String text) {
      return Errors.quote(text);
    } else if (value instanceof Map) {
      return "an object";
    }
    return value instanceof List ? "a list" : String.valueOf(value);
  }
}
