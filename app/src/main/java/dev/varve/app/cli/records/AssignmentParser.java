package dev.varve.app.cli.records;

import dev.varve.app.input.rows.BooleanNormalizer;
import dev.varve.encoding.Json;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Parses arguments such as {@code name=Ann} into values by column. */
final class AssignmentParser {
  private AssignmentParser() {}

  static Map<String, @Nullable Object> parse(
      String option, List<String> assignments, TableSchema schema) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    for (String text : assignments) {
      try {
        int end = endOfColumn(text, schema);
        String column = text.substring(0, end);
        if (values.containsKey(column)) {
          throw new InvalidValueException("its column is named twice", "Name each column once");
        }
        ColumnType type = schema.column(column).map(Column::type).orElse(ColumnType.TEXT);
        values.put(column, value(text.substring(end + 1), type));
      } catch (InvalidValueException invalidValue) {
        throw invalidValue.during("use " + option + " " + Errors.quote(text));
      }
    }
    return values;
  }

  /** A column's own name may hold an equals sign, so the table's names are tried first. */
  private static int endOfColumn(String text, TableSchema schema) {
    int end =
        schema.columns().stream()
            .filter(column -> text.startsWith(column.name() + "="))
            .mapToInt(column -> column.name().length())
            .max()
            .orElse(text.indexOf('='));
    if (end <= 0) {
      throw new InvalidValueException("it is not a column and a value", "Write COLUMN=VALUE");
    }
    return end;
  }

  private static @Nullable Object value(String text, ColumnType type) {
    if (text.strip().equalsIgnoreCase("null")) {
      return null;
    }
    return switch (type.kind()) {
      case JSON -> Json.parse(text);
      case BOOL -> BooleanNormalizer.normalize(WhereParser.unquote(text).strip());
      case TEXT, SQL -> WhereParser.unquote(text);
      default -> WhereParser.unquote(text).strip();
    };
  }
}
