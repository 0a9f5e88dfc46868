package dev.varve.app.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;

/**
 * Prints notes, warnings, errors and progress to standard error, with control characters escaped.
 */
public final class Notices {
  static final String CLEAR_LINE = "\r\033[K";

  private final PrintStream err;
  private final boolean terminal;
  private final boolean colour;

  public Notices(OutputStream err, boolean terminal, boolean colourAllowed) {
    this.err = new PrintStream(err, true, UTF_8);
    this.terminal = terminal;
    this.colour = terminal && colourAllowed;
  }

  public void note(String line) {
    print(Style.PLAIN, "", line);
  }

  public void warn(String line) {
    print(Style.WARNING, "warning: ", line);
  }

  public void error(String line) {
    print(Style.BAD, "error: ", line);
  }

  /** Starts to count work, such as {@code progress("Writing", "rows")}. */
  public Progress progress(String task, String unit) {
    return new Progress(terminal ? err : null, TerminalText.harmless(task), unit);
  }

  private void print(Style style, String label, String line) {
    // A progress bar may stand on the line.
    String start = terminal ? CLEAR_LINE : "";
    err.print(start + style.show(label, colour) + TerminalText.harmless(line) + "\n");
  }
}
