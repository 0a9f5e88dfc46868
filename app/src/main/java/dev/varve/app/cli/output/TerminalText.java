package dev.varve.app.cli.output;

import dev.varve.app.json.JsonText;
import java.util.HexFormat;
import org.jline.utils.WCWidth;

/** Escapes text for safe display on a terminal, and measures its width. */
final class TerminalText {
  private TerminalText() {}

  /** Spells out control characters, and those that reorder or break a line. */
  static String escapeControls(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '\n' -> safe.append("\\n");
        case '\r' -> safe.append("\\r");
        case '\t' -> safe.append("\\t");
        default -> {
          if (JsonText.steersTerminal(c)) {
            safe.append("\\u").append(HexFormat.of().toHexDigits(c));
          } else {
            safe.append(c);
          }
        }
      }
    }
    return safe.toString();
  }

  /**
   * The width of escaped text in terminal columns: two for a wide character, none for a combining
   * one.
   */
  static int width(String text) {
    int cells = 0;
    for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
      int c = text.codePointAt(i);
      cells += c < 0x300 ? 1 : Math.max(0, WCWidth.wcwidth(c));
    }
    return cells;
  }
}
