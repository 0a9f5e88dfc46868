package dev.varve.error.spi;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the name that a misspelt one was probably meant to be. */
public final class NameSuggestions {
  private static final int LONGEST = 200;

  private NameSuggestions() {}

  /** The nearest of the known names, unless none is near. Letter case does not count. */
  public static Optional<String> nearest(String given, Collection<String> known) {
    if (given.isEmpty() || given.length() > LONGEST) {
      return Optional.empty();
    }
    String typed = given.toLowerCase(Locale.ROOT);
    return known.stream()
        .filter(name -> name.startsWith(typed) || edits(typed, name) <= 1 + name.length() / 4)
        .min(Comparator.comparingInt(name -> edits(typed, name)));
  }

  /** Levenshtein's distance. */
  private static int edits(String typed, String name) {
    String meant = name.toLowerCase(Locale.ROOT);
    int[] row = IntStream.rangeClosed(0, meant.length()).toArray();
    for (int i = 0; i < typed.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (typed.charAt(i) == meant.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, 1 + Math.min(row[j], row[j - 1]));
      }
    }
    return row[meant.length()];
  }
}
