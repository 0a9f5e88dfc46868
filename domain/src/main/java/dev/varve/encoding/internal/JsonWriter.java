package dev.varve.encoding.internal;

import dev.varve.encoding.spi.ExactNumbers;
import dev.varve.encoding.spi.Utf8;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes a tree of maps, lists, strings, numbers, booleans and nulls as JSON with sorted members
 * and no spaces. The canonicalization library takes only text, which would cost every write a
 * parse, so it is used for numbers alone; a test checks that both give the same output.
 */
public final class JsonWriter {
  private final StringBuilder out = new StringBuilder(512);
  private final boolean exactNumbers;

  private JsonWriter(boolean exactNumbers) {
    this.exactNumbers = exactNumbers;
  }

  /** RFC 8785. Numbers pass through a double, so users' numbers must be given as strings. */
  public static String canonical(@Nullable Object tree) {
    return new JsonWriter(false).value(tree, 0).toString();
  }

  /** As RFC 8785, except that numbers keep their digits. */
  public static String exact(@Nullable Object tree) {
    return new JsonWriter(true).value(tree, 0).toString();
  }

  private StringBuilder value(@Nullable Object value, int depth) {
    if (value == null || value instanceof Boolean) {
      out.append(value);
    } else if (value instanceof String text) {
      string(text);
    } else if (value instanceof Integer
        || (value instanceof Long whole && whole == whole.intValue())) {
      out.append(((Number) value).intValue());
    } else if (value instanceof Number number) {
      out.append(
          exactNumbers ? ExactNumbers.exact(number) : ExactNumbers.shortest(number.doubleValue()));
    } else if (depth == VarveLimits.DEPTH) {
      throw tooDeep();
    } else if (value instanceof Map<?, ?> members) {
      object(members, depth + 1);
    } else if (value instanceof List<?> items) {
      array(items, depth + 1);
    } else {
      throw new InvalidValueException(
          "JSON cannot hold a " + value.getClass().getName(), "Convert it first");
    }
    return out;
  }

  private void object(Map<?, ?> members, int depth) {
    String[] names = new String[members.size()];
    int count = 0;
    for (Object name : members.keySet()) {
      if (!(name instanceof String text)) {
        throw new InvalidValueException(
            "a JSON member's name must be text, not " + name, "Convert it first");
      }
      names[count++] = text;
    }
    Arrays.sort(names); // by UTF-16 units, as RFC 8785 asks
    out.append('{');
    for (int i = 0; i < names.length; i++) {
      out.append(i == 0 ? "" : ",");
      string(names[i]);
      out.append(':');
      value(members.get(names[i]), depth);
    }
    out.append('}');
  }

  private void array(List<?> items, int depth) {
    out.append('[');
    String separator = "";
    for (Object item : items) {
      out.append(separator);
      value(item, depth);
      separator = ",";
    }
    out.append(']');
  }

  private void string(String text) {
    out.append('"');
    if (isPlain(text)) {
      // Copying a whole string is many times faster than copying a part of it.
      out.append(text);
    } else {
      Utf8.wellFormed(text);
      for (int i = 0; i < text.length(); i++) {
        char c = text.charAt(i);
        if (needsEscape(c)) {
          out.append(escape(c));
        } else {
          out.append(c);
        }
      }
    }
    out.append('"');
  }

  private static boolean isPlain(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (needsEscape(text.charAt(i)) || Character.isSurrogate(text.charAt(i))) {
        return false;
      }
    }
    return true;
  }

  private static boolean needsEscape(char c) {
    return c < ' ' || c == '"' || c == '\\';
  }

  private static String escape(char c) {
    return switch (c) {
      case '"' -> "\\\"";
      case '\\' -> "\\\\";
      case '\b' -> "\\b";
      case '\f' -> "\\f";
      case '\n' -> "\\n";
      case '\r' -> "\\r";
      case '\t' -> "\\t";
      default -> "\\u" + HexFormat.of().toHexDigits(c);
    };
  }

  public static InvalidValueException tooDeep() {
    return new InvalidValueException(
        ErrorCode.TOO_LARGE,
        "the JSON is nested past the depth limit of " + VarveLimits.DEPTH,
        "Flatten it");
  }
}
