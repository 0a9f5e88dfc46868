package dev.varve.app.rows;

import dev.varve.app.files.Spelling;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.Misfit;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.text.Normalizer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the column that a heading means, whatever its letter case and word breaks. */
final class ColumnNames {
  private static final Pattern BREAKS = Pattern.compile("[\\s\\h_\\-\\x{200b}\\x{feff}]+");

  private final String table;
  private final Map<String, Column> exact = new LinkedHashMap<>();
  private final Map<String, List<Column>> folded;

  ColumnNames(TableSchema schema) {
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

  Column require(String heading) {
    Column column = find(heading);
    if (column == null) {
      throw new Misfit(
          table + " has no column " + Errors.quote(heading), Spelling.remedy(heading, names()));
    }
    return column;
  }

  List<String> names() {
    return List.copyOf(exact.keySet());
  }

  static Misfit twice(Column column) {
    return new Misfit("column " + column.name() + " is given twice", "Remove one");
  }

  private static String fold(String name) {
    String composed = Normalizer.normalize(name, Normalizer.Form.NFC);
    return BREAKS.matcher(composed).replaceAll("").toLowerCase(Locale.ROOT);
  }
}
