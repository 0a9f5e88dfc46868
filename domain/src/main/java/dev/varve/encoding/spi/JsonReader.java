package dev.varve.encoding.spi;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import dev.varve.encoding.internal.JsonWriter;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON into maps, lists, strings, {@link BigDecimal}s, booleans and nulls. A member that
 * appears twice is an error, since one of its values would be lost.
 */
public final class JsonReader {
  /** A filter nests two levels for each of its own, and sits inside a request. */
  private static final int MAX_NESTING = 2 * VarveLimits.DEPTH + 8;

  /** Makes parsers with Varve's limits, for callers that stream values to {@link #read}. */
  public static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(MAX_NESTING)
                  .maxNumberLength(ExactNumbers.MAX_TEXT)
                  .maxStringLength(VarveLimits.REQUEST_BYTES)
                  .maxNameLength(VarveLimits.ROW_BYTES)
                  .build())
          .build();

  private final JsonParser parser;
  private final long end;
  private int parts;

  private JsonReader(JsonParser parser) {
    this.parser = parser;
    end = offset(parser) + VarveLimits.REQUEST_BYTES;
  }

  /** Reads text that holds exactly one value. */
  public static @Nullable Object parse(String text) {
    try (JsonParser parser = FACTORY.createParser(text)) {
      if (parser.nextToken() == null) {
        throw new InvalidValueException("there is no JSON value", "Give one");
      }
      Object value = read(parser);
      if (parser.nextToken() != null) {
        throw at(parser.currentTokenLocation(), "more follows the JSON value");
      }
      return value;
    } catch (JsonProcessingException e) {
      throw explain(e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads the value that starts at the parser's current token, and stops on its last token. */
  public static @Nullable Object read(JsonParser parser) throws IOException {
    return new JsonReader(parser).value();
  }

  private @Nullable Object value() throws IOException {
    if (++parts > VarveLimits.JSON_PARTS) {
      throw new InvalidValueException(
          ErrorCode.TOO_LARGE,
          "a JSON value is past the limit of 600,000 names and values",
          "Split it");
    }
    return switch (parser.currentToken()) {
      case START_OBJECT -> {
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        while (next() != JsonToken.END_OBJECT) {
          String name = parser.currentName();
          parts++;
          parser.nextToken();
          members.put(name, value());
        }
        yield members;
      }
      case START_ARRAY -> {
        List<@Nullable Object> items = new ArrayList<>();
        while (next() != JsonToken.END_ARRAY) {
          items.add(value());
        }
        yield items;
      }
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> ExactNumbers.parse(parser.getText());
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      case VALUE_NULL -> null;
      default -> parser.getText();
    };
  }

  private JsonToken next() throws IOException {
    if (offset(parser) > end) {
      throw tooLong();
    }
    return parser.nextToken();
  }

  private static long offset(JsonParser parser) {
    JsonLocation location = parser.currentLocation();
    return Math.max(location.getByteOffset(), location.getCharOffset());
  }

  /**
   * Converts a Jackson parse error to Varve's, with {@code line} in its context where that is
   * known.
   */
  public static InvalidValueException explain(JsonProcessingException failure) {
    String said = failure.getOriginalMessage();
    if (failure instanceof StreamConstraintsException) {
      if (said.contains("nesting")) {
        return JsonWriter.tooDeep();
      }
      return said.startsWith("Number") ? ExactNumbers.pastLimit() : tooLong();
    }
    // What follows these marks is about Jackson's own settings.
    String why =
        said.split(" ?\\(start marker|: enable `| \\(not recognized as| \\(for .* starting|\\R", 2)[
            0];
    return at(failure.getLocation(), "the JSON is malformed (" + why + ")");
  }

  private static InvalidValueException at(JsonLocation location, String why) {
    InvalidValueException invalidValue =
        new InvalidValueException(
            why + " at line " + location.getLineNr() + ", column " + location.getColumnNr(),
            "Correct it");
    invalidValue.with("line", location.getLineNr());
    return invalidValue;
  }

  private static InvalidValueException tooLong() {
    return new InvalidValueException(
        ErrorCode.TOO_LARGE, "a JSON value is past the request limit of 8 MiB", "Split it");
  }
}
