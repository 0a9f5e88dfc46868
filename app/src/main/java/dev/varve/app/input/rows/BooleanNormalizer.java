package dev.varve.app.input.rows;

import java.util.Locale;
import java.util.Set;

/**
 * Recognises the usual ways to write true and false, such as {@code yes}, {@code off} and {@code
 * 1}.
 */
public final class BooleanNormalizer {
  private static final Set<String> TRUE =
      Set.of("true", "t", "yes", "y", "on", "1", "wahr", "vrai", "verdadero");
  private static final Set<String> FALSE =
      Set.of("false", "f", "no", "n", "off", "0", "falsch", "faux", "falso");

  private BooleanNormalizer() {}

  /** The boolean that the text spells, or else the text as it was. */
  public static Object normalize(String text) {
    String word = text.toLowerCase(Locale.ROOT);
    if (TRUE.contains(word) || FALSE.contains(word)) {
      return TRUE.contains(word);
    }
    return text;
  }
}
