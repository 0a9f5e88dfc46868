package dev.varve.app.files;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Suggests the name that a misspelt one was meant to be. */
public final class Spelling {
  private Spelling() {}

  /** A message's remedy: the nearest known name, or else all of them. */
  public static String remedy(String given, List<String> known) {
    String lower = given.toLowerCase(Locale.ROOT);
    return known.stream()
        .filter(name -> Math.abs(name.length() - given.length()) <= 2 && distance(lower, name) <= 2)
        .min(Comparator.comparingInt(name -> distance(lower, name)))
        .map(name -> "Write " + name + " if that is what you meant")
        .orElse("Use one of " + String.join(", ", known));
  }

  /** Levenshtein's distance, ignoring the case of {@code name}. */
  private static int distance(String lower, String name) {
    int[] row = IntStream.rangeClosed(0, name.length()).toArray();
    for (int i = 0; i < lower.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int replace =
            diagonal + (lower.charAt(i) == Character.toLowerCase(name.charAt(j - 1)) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[name.length()];
  }
}
