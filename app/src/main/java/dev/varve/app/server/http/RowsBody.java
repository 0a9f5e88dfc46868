package dev.varve.app.server.http;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.app.json.RowJsonMapper;
import dev.varve.encoding.internal.JsonReader;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.InvalidValueException;
import dev.varve.error.internal.VarveLimits;
import dev.varve.records.Row;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** A body of one row or an array of rows. Parsing stops where a limit is passed. */
final class RowsBody {
  private RowsBody() {}

  static List<Row> parse(String text) {
    try (JsonParser parser = JsonReader.FACTORY.createParser(text)) {
      if (parser.nextToken() != JsonToken.START_ARRAY) {
        return List.of(RowJsonMapper.parseRow(JsonReader.parse(text)));
      }
      List<Row> rows = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        checkCount(rows.size() + 1);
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

  static void checkCount(int writes) {
    if (writes > VarveLimits.TRANSACTION_WRITES) {
      throw new InvalidValueException(
          ErrorCode.TOO_LARGE, "it is past the transaction limit of 10,000 writes", "Split it");
    }
  }

  private static Row row(JsonParser parser, int place) throws IOException {
    try {
      return RowJsonMapper.parseRow(JsonReader.read(parser));
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during("read row " + place).with("row", place);
    }
  }
}
