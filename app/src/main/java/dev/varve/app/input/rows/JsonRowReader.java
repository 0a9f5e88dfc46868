package dev.varve.app.input.rows;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.app.json.RowParser;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.lint.spi.text.TextFile;
import dev.varve.records.Row;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import java.io.IOException;
import java.io.Reader;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a table's rows from JSON: a sequence of objects, or an array of them. */
final class JsonRowReader {
  private final TextFile file;
  private final ColumnResolver columns;
  private final CellParser cells;

  JsonRowReader(TextFile file, ColumnResolver columns, CellParser cells) {
    this.file = file;
    this.columns = columns;
    this.cells = cells;
  }

  void read(Reader text, Consumer<FileRow> rows) throws IOException {
    try (JsonParser parser = JsonReader.FACTORY.createParser(text)) {
      try {
        while (parser.nextToken() != null) {
          if (parser.currentToken() != JsonToken.START_ARRAY) {
            rows.accept(row(parser));
            continue;
          }
          while (parser.nextToken() != JsonToken.END_ARRAY) {
            rows.accept(row(parser));
          }
        }
      } catch (JsonProcessingException e) {
        throw file.at(parser.currentLocation().getLineNr(), JsonReader.explain(e));
      }
    }
  }

  private FileRow row(JsonParser parser) throws IOException {
    JsonLocation start = parser.currentTokenLocation();
    long line = start.getLineNr();
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    try {
      for (Map.Entry<String, @Nullable Object> member :
          RowParser.parse(JsonReader.read(parser)).toMap().entrySet()) {
        Column column = columns.resolve(member.getKey());
        if (column == null) {
          continue;
        }
        if (values.containsKey(column.name())) {
          throw ColumnResolver.duplicateColumn(column);
        }
        values.put(column.name(), value(column, member.getValue(), line));
      }
    } catch (InvalidValueException invalidValue) {
      throw file.at(line, invalidValue);
    }
    return new FileRow(
        Row.of(values), line, parser.currentLocation().getCharOffset() - start.getCharOffset());
  }

  /** JSON has its own numbers and null, but no dates, and some tools write booleans as 0 and 1. */
  private @Nullable Object value(Column column, @Nullable Object value, long line) {
    ColumnType.Kind kind = column.type().kind();
    boolean time = kind == ColumnType.Kind.DATE || kind == ColumnType.Kind.TIMESTAMP;
    boolean bool = kind == ColumnType.Kind.BOOL;
    try {
      if ((value instanceof String && (time || bool)) || (value instanceof Number && bool)) {
        return cells.value(column, String.valueOf(value), true);
      }
      return value;
    } catch (InvalidValueException invalidValue) {
      throw CellParser.locate(file, line, column, invalidValue);
    }
  }
}
