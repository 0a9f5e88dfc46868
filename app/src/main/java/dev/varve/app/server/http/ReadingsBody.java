package dev.varve.app.server.http;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.app.json.SubmittedReading;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.spi.InvalidValueException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A body of one reading, an array of them, or JSON Lines. Parsing stops where the limit is passed.
 */
record ReadingsBody(List<SubmittedReading> records, boolean isLone) {
  static ReadingsBody parse(String text) {
    try (JsonParser parser = JsonReader.FACTORY.createParser(text)) {
      boolean array = parser.nextToken() == JsonToken.START_ARRAY;
      if (array) {
        parser.nextToken();
      } else if (!parser.hasCurrentToken()) {
        throw new InvalidValueException("it is empty", "Send a record, or an array of them");
      }
      List<SubmittedReading> records = new ArrayList<>();
      for (;
          parser.hasCurrentToken() && !parser.hasToken(JsonToken.END_ARRAY);
          parser.nextToken()) {
        SubmittedReading.checkCount(records.size() + 1);
        records.add(SubmittedReading.ofTree(JsonReader.read(parser)));
      }
      if (parser.nextToken() != null) {
        throw new InvalidValueException("more follows the array", "Send one array");
      }
      return new ReadingsBody(records, !array && records.size() == 1);
    } catch (JsonProcessingException e) {
      throw JsonReader.explain(e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
