package dev.varve.app.cli.output;

/** A terminal colour or emphasis, named by its meaning. */
public enum TextStyle {
  PLAIN(""),
  HEADING("1"),
  QUIET("2"),
  BAD("31"),
  GOOD("32"),
  WARNING("33"),
  ACCENT("36");

  private final String code;

  TextStyle(String code) {
    this.code = code;
  }

  /** The text with control characters escaped, and coloured if {@code colour} is set. */
  String show(String text, boolean colour) {
    String safe = TerminalText.escapeControls(text);
    return colour && this != PLAIN && !safe.isEmpty()
        ? "\033[" + code + "m" + safe + "\033[0m"
        : safe;
  }
}
