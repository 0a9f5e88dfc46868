package dev.varve.lint.spi.text;

import dev.varve.error.spi.NameSuggestions;
import java.util.List;

/**
 * Writes the advice in an error about an unknown name: the nearest known name, or else a list of
 * all known names.
 */
public final class SpellingHints {
  private SpellingHints() {}

  /** A message's remedy: the nearest known name, or else all of them. */
  public static String remedy(String given, List<String> known) {
    return NameSuggestions.nearest(given, known)
        .map(name -> "Write " + name + " if that is what you meant")
        .orElse("Use one of " + String.join(", ", known));
  }
}
