package dev.varve.lint.spi.text;

import dev.varve.error.spi.Errors;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns arguments and paths into {@link TextFile}s. */
public final class InputFiles {
  private final InputStream standardInput;
  private final @Nullable Charset encoding;
  private final Consumer<String> warnings;

  /**
   * Reads files in one encoding.
   *
   * @param encoding null to detect it
   * @param warnings told whenever something is inferred that the file does not state
   */
  public InputFiles(
      InputStream standardInput, @Nullable Charset encoding, Consumer<String> warnings) {
    this.standardInput = standardInput;
    this.encoding = encoding;
    this.warnings = warnings;
  }

  /** The file that an argument names; {@code -} is standard input. */
  public TextFile named(String argument) {
    if (argument.equals("-")) {
      return new TextFile("standard input", () -> standardInput, encoding, warnings);
    }
    try {
      return at(Path.of(argument));
    } catch (InvalidPathException e) {
      throw Errors.invalid("read " + Errors.quote(argument), "it is not a path", "Correct it");
    }
  }

  /** Bytes that came from elsewhere than the disk. */
  public TextFile of(String name, byte[] content) {
    return new TextFile(name, () -> new ByteArrayInputStream(content), encoding, warnings);
  }

  public TextFile at(Path path) {
    return new TextFile(path.toString(), () -> Files.newInputStream(path), encoding, warnings);
  }
}
