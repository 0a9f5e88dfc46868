package dev.varve.encoding.spi;

import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;

/** Validates, measures and compares strings as UTF-8, whose byte order is code point order. */
public final class Utf8 {
  private Utf8() {}

  /**
   * Returns the text, or throws if it has an unpaired surrogate, which UTF-8 encoding would turn
   * into "?".
   */
  public static String wellFormed(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isSurrogate(c)) {
        i++;
        if (i == text.length() || !Character.isSurrogatePair(c, text.charAt(i))) {
          throw new InvalidValueException(
              Errors.quote(text) + " holds half of a surrogate pair", "Send valid Unicode");
        }
      }
    }
    return text;
  }

  /** The number of bytes in the text's UTF-8, without making them. */
  public static long length(String text) {
    long bytes = text.length();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= 0x80) {
        bytes += c < 0x800 || Character.isSurrogate(c) ? 1 : 2;
      }
    }
    return bytes;
  }

  /** Compares by code point, where {@link String#compareTo} compares UTF-16 units. */
  public static int compare(String left, String right) {
    int shared = Math.min(left.length(), right.length());
    for (int i = 0; i < shared; i++) {
      if (left.charAt(i) != right.charAt(i)) {
        return Integer.compare(left.codePointAt(i), right.codePointAt(i));
      }
    }
    return Integer.compare(left.length(), right.length());
  }
}
