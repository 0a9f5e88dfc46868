package dev.varve.lint.spi.text;

import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a user's text file, dropping a byte-order mark and keeping line endings. Every failure,
 * including one from the reader that {@link #open} returns, is a {@link VarveException} that names
 * the file.
 */
public final class TextFile {
  interface StreamOpener {
    InputStream open() throws IOException;
  }

  private final String name;
  private final StreamOpener opener;
  private final @Nullable Charset encoding;
  private final Consumer<String> warnings;
  private boolean hasUtf8Mark;

  TextFile(
      String name, StreamOpener opener, @Nullable Charset encoding, Consumer<String> warnings) {
    this.name = name;
    this.opener = opener;
    this.encoding = encoding;
    this.warnings = warnings;
  }

  /** The path as it was given, or {@code standard input}. */
  public String name() {
    return name;
  }

  /** Streams the text. */
  public BufferedReader open() {
    try {
      return new BufferedReader(
          new StrictTextReader(this, opener.open(), encoding, Long.MAX_VALUE));
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** Whether the file starts with UTF-8's byte-order mark. Known once some text has been read. */
  public boolean hasUtf8Mark() {
    return hasUtf8Mark;
  }

  void foundUtf8Mark() {
    hasUtf8Mark = true;
  }

  /** The whole text; {@code too_large} as soon as it is known to pass {@code maxBytes}. */
  public String readAll(long maxBytes) {
    try (Reader reader = new StrictTextReader(this, opener.open(), encoding, maxBytes)) {
      StringWriter text = new StringWriter();
      reader.transferTo(text);
      return text.toString();
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** Tells the user of something that was inferred or passed over. */
  public void warn(String message) {
    warnings.accept(name + ": " + message);
  }

  /** A refusal of one line: {@code Cannot read FILE, line N: why. Remedy.} */
  public VarveException invalid(long line, String why, String remedy) {
    return at(line, new InvalidValueException(why, remedy));
  }

  /** Converts an invalid value into an error that names this file and the line. */
  public VarveException at(long line, InvalidValueException invalidValue) {
    return invalidValue
        .during("read " + name + ", line " + line)
        .with("file", name)
        .with("line", line);
  }

  /** A failure that the file's content caused, with the file's name before its message. */
  public VarveException withFileName(VarveException failure) {
    VarveException named =
        new VarveException(failure.code(), name + ": " + failure.getMessage(), failure);
    failure.context().forEach(named::with);
    return named.with("file", name);
  }

  public VarveException unreadable(IOException e) {
    return Errors.invalid("read " + name, FileErrors.reason(e), "Check the path")
        .with("file", name);
  }
}
