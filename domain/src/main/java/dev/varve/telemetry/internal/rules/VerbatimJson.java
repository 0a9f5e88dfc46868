package dev.varve.telemetry.internal.rules;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import dev.varve.encoding.internal.JsonWriter;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.encoding.spi.Utf8;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * Rewrites the text of a valid JSON object for signing, and leaves each number as it was written,
 * so {@code 6.0} stays {@code 6.0}.
 */
public final class VerbatimJson {
  private VerbatimJson() {}

  /** Only the members named, with no spaces, and with every object's keys in code point order. */
  public static String canonical(String json, Set<String> kept) {
    try (JsonParser in = JsonReader.FACTORY.createParser(json)) {
      in.nextToken();
      return object(in, kept::contains);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String value(JsonParser in) throws IOException {
    return switch (in.currentToken()) {
      case START_OBJECT -> object(in, name -> true);
      case START_ARRAY -> {
        StringJoiner items = new StringJoiner(",", "[", "]");
        while (in.nextToken() != JsonToken.END_ARRAY) {
          items.add(value(in));
        }
        yield items.toString();
      }
      case VALUE_STRING -> JsonWriter.exact(in.getText());
      default -> in.getText();
    };
  }

  private static String object(JsonParser in, Predicate<String> kept) throws IOException {
    Map<String, String> members = new TreeMap<>(Utf8::compare);
    while (in.nextToken() != JsonToken.END_OBJECT) {
      String name = in.currentName();
      in.nextToken();
      String value = value(in);
      if (kept.test(name)) {
        members.put(name, JsonWriter.exact(name) + ":" + value);
      }
    }
    return "{" + String.join(",", members.values()) + "}";
  }

  /** The object indented, with the member {@code name} set to {@code value} and put last. */
  public static String with(String json, String name, Map<String, String> value) {
    StringWriter text = new StringWriter();
    try (JsonParser in = JsonReader.FACTORY.createParser(json);
        JsonGenerator out = JsonReader.FACTORY.createGenerator(text)) {
      out.setPrettyPrinter(
          new DefaultPrettyPrinter(
                  Separators.createDefaultInstance()
                      .withObjectFieldValueSpacing(Separators.Spacing.AFTER))
              .withObjectIndenter(new DefaultIndenter("  ", "\n")));
      while (in.nextToken() != JsonToken.END_OBJECT || !in.getParsingContext().inRoot()) {
        if (in.hasToken(JsonToken.FIELD_NAME)
            && in.getParsingContext().getParent().inRoot()
            && in.currentName().equals(name)) {
          in.nextToken();
          in.skipChildren();
        } else if (in.currentToken().isNumeric()) {
          out.writeNumber(in.getText());
        } else {
          out.copyCurrentEvent(in);
        }
      }
      out.writeObjectFieldStart(name);
      for (Map.Entry<String, String> member : new TreeMap<>(value).entrySet()) {
        out.writeStringField(member.getKey(), member.getValue());
      }
      out.writeEndObject();
      out.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }
}
