package dev.varve.app.output;

/** A terminal colour or emphasis, named by its meaning. */
public enum Style {
  PLAIN(""),
  HEADING("1"),
  QUIET("2"),
  BAD("31"),
  GOOD("32"),
  WARNING("33"),
  ACCENT("36");

  private final String code;

  Style(String code) {
    this.code = code;
  }

  /** The text with control characters escaped, and coloured if {@code colour} is set. */
  String show(String text, boolean colour) {
    String safe = TerminalText.harmless(text);
    return colour && this != PLAIN && !safe.isEmpty()
        ? "\033[" + code + "m" + safe + "\033[0m"
        : safe;
  }
}
