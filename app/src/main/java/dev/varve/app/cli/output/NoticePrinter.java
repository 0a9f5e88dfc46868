package dev.varve.app.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;

/**
 * Prints notes, warnings, errors and progress to standard error, with control characters escaped.
 */
public final class NoticePrinter {
  static final String CLEAR_LINE = "\r\033[K";

  private final PrintStream err;
  private final boolean terminal;
  private final boolean colour;

  public NoticePrinter(OutputStream err, boolean terminal, boolean colourAllowed) {
    this.err = new PrintStream(err, true, UTF_8);
    this.terminal = terminal;
    this.colour = terminal && colourAllowed;
  }

  public void note(String line) {
    print(TextStyle.PLAIN, "", line);
  }

  public void warn(String line) {
    print(TextStyle.WARNING, "warning: ", line);
  }

  public void error(String line) {
    print(TextStyle.BAD, "error: ", line);
  }

  /** Starts to count work, such as {@code progress("Writing", "rows")}. */
  public ProgressMeter progress(String task, String unit) {
    return new ProgressMeter(terminal ? err : null, TerminalText.escapeControls(task), unit);
  }

  private void print(TextStyle style, String label, String line) {
    // A progress bar may stand on the line.
    String start = terminal ? CLEAR_LINE : "";
    err.print(start + style.show(label, colour) + TerminalText.escapeControls(line) + "\n");
  }
}
