package dev.varve.app.server.http;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.app.json.RowParser;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.records.Row;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** A body of one row or an array of rows. Parsing stops where a limit is passed. */
record RowsBody(List<Row> rows) {
  static RowsBody parse(String text) {
    return new RowsBody(read(text));
  }

  private static List<Row> read(String text) {
    try (JsonParser parser = JsonReader.FACTORY.createParser(text)) {
      if (parser.nextToken() != JsonToken.START_ARRAY) {
        return List.of(RowParser.parse(JsonReader.parse(text)));
      }
      List<Row> rows = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        RowParser.checkCount(rows.size() + 1);
        rows.add(row(parser, rows.size() + 1));
      }
      if (parser.nextToken() != null) {
        throw new InvalidValueException("more follows the array", "Send one array");
      }
      return rows;
    } catch (JsonProcessingException e) {
      throw JsonReader.explain(e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Row row(JsonParser parser, int place) throws IOException {
    try {
      return RowParser.parse(JsonReader.read(parser));
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during("read row " + place).with("row", place);
    }
  }
}
