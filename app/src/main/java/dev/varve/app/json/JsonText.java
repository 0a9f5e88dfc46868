package dev.varve.app.json;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.varve.encoding.Json;
import dev.varve.encoding.spi.ExactNumbers;
import dev.varve.encoding.spi.ValueText;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Writes compact JSON with members in their given order, safe to print at a terminal. */
public final class JsonText {
  /** Compact JSON, to be written as it is. */
  public record Verbatim(String json) {}

  private final StringBuilder out = new StringBuilder(256);

  private JsonText() {}

  /**
   * The JSON of records (see {@link RecordMembers}), maps, collections, numbers, booleans, {@link
   * Json}, optional longs and nulls. An enum constant is written in lower case, and anything else
   * as its text.
   */
  public static String of(@Nullable Object value) {
    JsonText text = new JsonText();
    text.value(value);
    return withoutControls(text.out.toString());
  }

  /** Whether a terminal would act on this character, or reorder or break the line for it. */
  public static boolean steersTerminal(char c) {
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202e)
        || (c >= 0x2066 && c <= 0x2069);
  }

  private void value(@Nullable Object value) {
    if (value instanceof Double real) {
      out.append(Double.isFinite(real) ? ExactNumbers.shortest(real) : "\"" + real + "\"");
    } else if (value == null
        || value instanceof Boolean
        || value instanceof Number
        || value instanceof Json) {
      out.append(value);
    } else if (value instanceof Verbatim verbatim) {
      out.append(verbatim.json());
    } else if (value instanceof OptionalLong number) {
      value(number.isPresent() ? number.getAsLong() : null);
    } else if (value instanceof JsonMap map) {
      object(map.members());
    } else if (value instanceof Record record) {
      object(RecordMembers.of(record));
    } else if (value instanceof Map<?, ?> members) {
      object(members);
    } else if (value instanceof Collection<?> items) {
      array(items);
    } else {
      string(value instanceof Enum<?> constant ? JsonValues.word(constant) : ValueText.of(value));
    }
  }

  private void object(Map<?, ?> members) {
    out.append('{');
    String separator = "";
    for (Map.Entry<?, ?> member : members.entrySet()) {
      out.append(separator);
      string(String.valueOf(member.getKey()));
      out.append(':');
      value(member.getValue());
      separator = ",";
    }
    out.append('}');
  }

  private void array(Collection<?> items) {
    out.append('[');
    String separator = "";
    for (Object item : items) {
      out.append(separator);
      value(item);
      separator = ",";
    }
    out.append(']');
  }

  private void string(String text) {
    out.append('"');
    JsonStringEncoder.getInstance().quoteAsString(text, out);
    out.append('"');
  }

  /** In compact JSON such characters stand only inside strings, where an escape means the same. */
  public static String withoutControls(String json) {
    StringBuilder safe = new StringBuilder(json.length());
    int from = 0;
    for (int i = 0; i < json.length(); i++) {
      char c = json.charAt(i);
      if (steersTerminal(c)) {
        safe.append(json, from, i).append("\\u").append(HexFormat.of().toHexDigits(c));
        from = i + 1;
      }
    }
    return from == 0 ? json : safe.append(json, from, json.length()).toString();
  }
}
