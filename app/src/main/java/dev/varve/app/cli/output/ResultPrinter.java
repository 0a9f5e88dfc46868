package dev.varve.app.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.app.json.JsonText;
import dev.varve.app.json.RecordMembers;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Prints a command's results to standard output: as text and aligned tables, or with {@code --json}
 * as one object a line.
 */
public final class ResultPrinter implements AutoCloseable {
  /** The reader closed the output pipe, as {@code head} does. */
  public static final class PipeClosedException extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private final Writer out;
  private final boolean json;
  private final boolean colour;

  public ResultPrinter(OutputStream out, boolean json, boolean colour) {
    this.out = new BufferedWriter(new OutputStreamWriter(out, UTF_8), 1 << 15);
    this.json = json;
    this.colour = colour;
  }

  public boolean isJson() {
    return json;
  }

  /** Prints items as they come, as JSON lines or a table, and returns how many there were. */
  public <T> long list(
      Stream<T> items, Function<T, ? extends Record> toRecord, TextTable<T> textTable) {
    Iterator<T> each = items.iterator();
    if (!json) {
      return textTable.print(each, colour, this::raw);
    }
    long count = 0;
    for (; each.hasNext(); count++) {
      json(toRecord.apply(each.next()));
    }
    return count;
  }

  /** Prints a table for people; nothing with {@code --json}. */
  public <T> void table(List<T> items, TextTable<T> textTable) {
    if (!json) {
      textTable.print(items.iterator(), colour, this::raw);
    }
  }

  /** Prints one result: as an object with {@code --json}, and otherwise as the sentence. */
  public void result(Record result, TextStyle style, String sentence) {
    if (json) {
      json(result);
    }
    say(style, sentence);
  }

  /**
   * Prints one result: as an object with {@code --json}, and otherwise as one name and value a
   * line.
   */
  public void details(Record result) {
    if (json) {
      json(result);
      return;
    }
    Map<String, @Nullable Object> members = RecordMembers.of(result);
    int width = members.keySet().stream().mapToInt(String::length).max().orElse(0);
    members.forEach(
        (name, value) -> {
          String text = plain(value);
          raw(
              TextStyle.HEADING.show(name, colour)
                  + " ".repeat(width - name.length() + 2)
                  + TextStyle.PLAIN.show(text, colour));
        });
  }

  private static String plain(@Nullable Object value) {
    String json = value == null ? "none" : JsonText.of(value);
    return json.startsWith("\"") ? String.valueOf(JsonReader.parse(json)) : json;
  }

  /** Prints a line of text with control characters escaped; nothing with {@code --json}. */
  public void say(TextStyle style, String line) {
    if (!json) {
      raw(style.show(line, colour));
    }
  }

  /** The width, in terminal columns, of this text as {@link #say} prints it. */
  public static int width(String text) {
    return TerminalText.width(TerminalText.escapeControls(text));
  }

  /** Prints a JSON line, with or without {@code --json}. */
  public void json(Record result) {
    raw(JsonText.of(result));
  }

  /**
   * Prints text unescaped, and ends the line. The caller must make sure that it is safe for a
   * terminal.
   */
  public void raw(String text) {
    raw(text, "\n");
  }

  /** The same, with the line end that a file's format asks for. */
  public void raw(String text, String lineEnd) {
    try {
      out.write(text);
      out.write(lineEnd);
    } catch (IOException e) {
      throw failed(e);
    }
  }

  /** Sends what is buffered. A command that goes on running calls this. */
  public void flush() {
    try {
      out.flush();
    } catch (IOException e) {
      throw failed(e);
    }
  }

  @Override
  public void close() {
    flush();
  }

  private static RuntimeException failed(IOException e) {
    String why = String.valueOf(e.getMessage());
    return why.contains("Broken pipe")
        ? new PipeClosedException()
        : Errors.cannot(ErrorCode.UNAVAILABLE, "write the output", why, "Send it somewhere else");
  }
}
