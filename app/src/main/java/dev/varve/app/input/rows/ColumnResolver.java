package dev.varve.app.input.rows;

import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.lint.spi.text.SpellingHints;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.text.Normalizer;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the column that a heading means, whatever its letter case and word breaks. */
final class ColumnResolver {
  private static final Pattern BREAKS = Pattern.compile("[\\s\\h_\\-\\x{200b}\\x{feff}]+");
  private static final int MOST_WARNINGS = 100;

  private final String table;
  private final Map<String, Column> exact = new LinkedHashMap<>();
  private final Map<String, List<Column>> folded;
  private final Set<String> ignored = new HashSet<>();
  private @Nullable Consumer<String> warnings;

  ColumnResolver(TableSchema schema) {
    this.table = schema.name();
    schema.columns().forEach(column -> exact.put(column.name(), column));
    if (schema.primaryKey().isEmpty()) {
      exact.putIfAbsent(TableSchema.ROW_ID, Column.of(TableSchema.ROW_ID, ColumnType.INT64));
    }
    this.folded =
        exact.values().stream().collect(Collectors.groupingBy(column -> fold(column.name())));
  }

  /** Null if the heading means no column, or could mean two. */
  @Nullable Column find(String heading) {
    Column column = exact.getOrDefault(heading, exact.get(heading.strip()));
    if (column != null) {
      return column;
    }
    List<Column> near = folded.getOrDefault(fold(heading), List.of());
    return near.size() == 1 ? near.get(0) : null;
  }

  void ignoreUnknown(Consumer<String> warn) {
    warnings = warn;
  }

  /** The heading's column. One that the table lacks is refused, or is null if those are ignored. */
  @Nullable Column resolve(String heading) {
    Column column = find(heading);
    if (column == null) {
      String why = table + " has no column " + Errors.quote(heading);
      if (warnings == null) {
        throw new InvalidValueException(
            why, SpellingHints.remedy(heading, names()) + ", or pass --ignore-unknown-columns");
      }
      if (ignored.size() < MOST_WARNINGS && ignored.add(why)) {
        warnings.accept(why + ", so its values are left out.");
      }
    }
    return column;
  }

  List<String> names() {
    return List.copyOf(exact.keySet());
  }

  static InvalidValueException duplicateColumn(Column column) {
    return new InvalidValueException("column " + column.name() + " is given twice", "Remove one");
  }

  static String fold(String name) {
    String composed = Normalizer.normalize(name, Normalizer.Form.NFC);
    return BREAKS.matcher(composed).replaceAll("").toLowerCase(Locale.ROOT);
  }
}
