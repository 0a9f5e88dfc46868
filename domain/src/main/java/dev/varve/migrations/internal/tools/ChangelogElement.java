package dev.varve.migrations.internal.tools;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.spi.Errors;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * An element of a Liquibase changelog, such as {@code include} or {@code changeSet}, in one form
 * for XML, YAML, JSON and formatted SQL.
 */
record ChangelogElement(
    String name, Map<String, String> attributes, List<ChangelogElement> children) {
  private ChangelogElement(String name) {
    this(name, new HashMap<>(), new ArrayList<>());
  }

  /** The elements directly inside a file's {@code databaseChangeLog}. */
  static List<ChangelogElement> read(FolderListing folder, String path) {
    ChangelogElement document = new ChangelogElement("");
    String text = folder.read(path);
    if (folder.sql().contains(path)) {
      return LiquibaseTool.INCLUDE
          .matcher(text)
          .results()
          .map(ChangelogElement::ofComment)
          .toList();
    }
    try {
      if (path.endsWith(".xml")) {
        document.addXml(text);
      } else {
        JsonFactory format = path.endsWith(".json") ? JsonReader.FACTORY : folder.yaml();
        try (JsonParser parser = format.createParser(text)) {
          parser.nextToken();
          document.addMembers(parser);
        }
      }
    } catch (IOException | XMLStreamException malformed) {
      throw Errors.invalid(
          "read Liquibase's changelog " + path,
          String.valueOf(malformed.getMessage()).replaceAll("\\s+", " ").strip(),
          "Correct its syntax");
    }
    return document.children.stream()
        .filter(root -> root.name.equals("databaseChangeLog"))
        .flatMap(root -> root.children.stream())
        .toList();
  }

  /** Reads a line of formatted SQL such as {@code --include file:a.sql}. */
  private static ChangelogElement ofComment(MatchResult line) {
    ChangelogElement element = new ChangelogElement(line.group(1));
    for (String attribute : line.group(2).strip().split("\\h+", -1)) {
      String[] parts = attribute.replace("\"", "").split(":", 2);
      element.attributes.put(parts[0], parts[parts.length - 1]);
    }
    return element;
  }

  /** An attribute's value, or the empty string. */
  String get(String attribute) {
    return attributes.getOrDefault(attribute, "");
  }

  boolean isTrue(String attribute) {
    return get(attribute).equalsIgnoreCase("true");
  }

  private void addXml(String text) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    // An entity could read another file or a URL.
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    XMLStreamReader xml = factory.createXMLStreamReader(new StringReader(text));
    Deque<ChangelogElement> open = new ArrayDeque<>(List.of(this));
    while (xml.hasNext()) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT) {
        ChangelogElement child = new ChangelogElement(xml.getLocalName());
        for (int i = 0; i < xml.getAttributeCount(); i++) {
          child.attributes.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
        }
        open.getFirst().children.add(child);
        open.push(child);
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        open.pop();
      }
    }
  }

  /** Adds the members of the object at the parser, or those of every object in the array there. */
  private void addMembers(JsonParser parser) throws IOException {
    if (parser.hasToken(JsonToken.START_ARRAY)) {
      while (parser.nextToken() != null && !parser.hasToken(JsonToken.END_ARRAY)) {
        addMembers(parser);
      }
    } else if (parser.hasToken(JsonToken.START_OBJECT)) {
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        String member = parser.currentName();
        if (parser.nextToken().isScalarValue()) {
          attributes.put(member, parser.getText());
        } else {
          ChangelogElement child = new ChangelogElement(member);
          child.addMembers(parser);
          children.add(child);
        }
      }
    }
  }
}
