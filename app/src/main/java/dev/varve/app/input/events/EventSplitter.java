package dev.varve.app.input.events;

import dev.varve.error.spi.VarveLimits;
import dev.varve.rollout.Event;
import java.util.function.ObjLongConsumer;

/**
 * Splits text into events. The text may be JSON Lines, an array, or objects that span lines. A JSON
 * parser cannot continue past malformed input, so this class tracks only quotes and brackets. An
 * unclosed event ends at the next line that starts an object at the same indent.
 */
public final class EventSplitter {
  /** Of a longer event only enough is kept for it to be rejected as too large. */
  private static final int MAX_KEPT_CHARACTERS = 2 * VarveLimits.ROW_BYTES + 1;

  private final ObjLongConsumer<Event> events;
  private final StringBuilder text = new StringBuilder();
  private long line = 1;
  private long firstLine;
  private long indent;
  private long firstIndent;
  private boolean lineIsBlank = true;
  private long depth;
  private boolean inArray;
  private boolean inString;
  private boolean escaped;
  private char lastMark;

  /** Each event is handed over with the line that it starts on. */
  public EventSplitter(ObjLongConsumer<Event> events) {
    this.events = events;
  }

  public void read(CharSequence more) {
    more.chars().forEach(c -> read((char) c));
  }

  private void read(char c) {
    if (c == '\n' || c == '\r') {
      endLine(c);
    } else if (Character.isWhitespace(c) && !inString) {
      indent += lineIsBlank ? 1 : 0;
      keep(text.isEmpty() ? "" : " ");
    } else {
      boolean valueIsDue = lastMark == ':' || lastMark == '[';
      if (c == '{'
          && lineIsBlank
          && indent <= firstIndent
          && !(valueIsDue && line > firstLine + 1)) {
        finish();
      }
      if (text.isEmpty() && (c == '[' ? firstLine == 0 : c == ']' && inArray)) {
        inArray = c == '[';
      } else if (!text.isEmpty() || c != ',') {
        mark(c);
      }
      lineIsBlank = false;
    }
  }

  private void endLine(char c) {
    if (inString || depth == 0) {
      finish();
    }
    keep(text.isEmpty() ? "" : String.valueOf(c));
    line += c == '\n' ? 1 : 0;
    indent = 0;
    lineIsBlank = true;
  }

  private void mark(char c) {
    if (text.isEmpty()) {
      firstLine = line;
      firstIndent = indent;
    } else if (inArray && (c == ',' || c == ']') && depth == 0 && !inString) {
      finish();
      return;
    }
    keep(String.valueOf(c));
    lastMark = c;
    if (inString) {
      inString = escaped || c != '"';
      escaped = !escaped && c == '\\';
    } else if (text.charAt(0) == '{' || text.charAt(0) == '"') {
      inString = c == '"';
      depth += c == '{' ? 1 : c == '}' && depth > 0 ? -1 : 0;
      if (c == '}' && depth == 0) {
        finish();
      }
    }
  }

  private void keep(String more) {
    if (text.length() < MAX_KEPT_CHARACTERS) {
      text.append(more);
    }
  }

  /** Emits any buffered text as an event. */
  public void finish() {
    if (!text.isEmpty()) {
      events.accept(Event.ofJson(text.toString()), firstLine);
    }
    text.setLength(0);
    depth = 0;
    inString = false;
    escaped = false;
  }
}
