package dev.varve.encoding.internal.values;

import dev.varve.encoding.spi.ValueText;
import dev.varve.ports.spi.sql.MalformedText;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Converts the values of an event's row, which come with no schema, to trees for the JSON writer.
 */
public final class CellJson {
  private CellJson() {}

  /** A caller's row as a JSON tree. */
  public static Map<String, @Nullable Object> row(Map<String, @Nullable Object> values) {
    Map<String, @Nullable Object> tree = new HashMap<>();
    values.forEach((column, value) -> tree.put(column, tree(value)));
    return tree;
  }

  public static @Nullable Object tree(@Nullable Object value) {
    if (value instanceof MalformedText text) {
      return Map.of("text_hex", text.hex());
    }
    boolean plain = value instanceof Number && !(value instanceof Double);
    return plain || value instanceof Map || value instanceof List ? value : ValueText.tree(value);
  }
}
