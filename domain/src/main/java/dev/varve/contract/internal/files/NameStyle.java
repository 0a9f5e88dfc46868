package dev.varve.contract.internal.files;

import dev.varve.migrations.spi.MigrationFile;
import dev.varve.migrations.spi.MigrationFolder;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How a folder spells names such as {@code 0007_add_users.sql}, learned from the names that it has:
 * the width of the number, what follows it, what joins the words, and whether they have capitals.
 * The usual spelling is the most common one. A spelling that several names share is accepted too.
 */
public final class NameStyle {
  private static final Pattern EXTENSION = Pattern.compile("(?i)(?:\\.up)?\\.sql$");

  /** Diesel's numbers are times with dashes in them. */
  private static final Pattern NAME =
      Pattern.compile("(\\d+)(?:-\\d\\d-\\d\\d-\\d+)?([-_. ]*)(.*)");

  private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}\\p{N}]");
  private static final int DEFAULT_WIDTH = 4;

  /** This many names with one spelling show that it is deliberate. */
  private static final int DELIBERATE = 3;

  private final int width;
  private final Spellings<String> separators;
  private final Spellings<String> joiners;
  private final Spellings<Boolean> capitals;

  public NameStyle(MigrationFolder folder) {
    List<NameParts> names =
        folder.migrations().stream().flatMap(file -> NameParts.of(file).stream()).toList();
    width = usualWidth(names);
    separators = Spellings.of(names.stream().map(NameParts::separator).toList(), "_");
    joiners =
        Spellings.of(
            names.stream().flatMap(name -> name.joiners().stream()).toList(),
            separators.usual().equals("-") ? "-" : "_");
    capitals = Spellings.of(names.stream().map(NameParts::hasCapitals).toList(), false);
  }

  /** The width that explains the most numbers. Numbers without leading zeros have the width 1. */
  private static int usualWidth(List<NameParts> names) {
    return names.stream()
        .map(name -> name.number().startsWith("0") ? name.number().length() : 1)
        .distinct()
        .max(
            Comparator.comparingLong(
                width -> names.stream().filter(name -> name.hasWidth(width)).count()))
        .orElse(DEFAULT_WIDTH);
  }

  /** The name that a migration should have, if its own is spelt differently from the others. */
  Optional<String> correction(MigrationFile migration) {
    return NameParts.of(migration)
        .filter(name -> !accepts(name) || !migration.name().endsWith(".sql"))
        .map(
            name ->
                stem(pad(new BigInteger(name.number())), FileNamingScheme.summary(name.summary()))
                    + ".sql");
  }

  private boolean accepts(NameParts name) {
    return name.hasWidth(width)
        && (name.summary().isEmpty() || separators.accepts(name.separator()))
        && name.joiners().stream().allMatch(joiners::accepts)
        && (!name.hasCapitals() || capitals.accepts(true));
  }

  public String pad(BigInteger number) {
    return pad(number, width);
  }

  private static String pad(BigInteger number, int width) {
    return String.format(Locale.ROOT, "%0" + width + "d", number);
  }

  /**
   * A name without its extension. A folder of bare numbers, such as {@code 000012.sql}, has no
   * summaries.
   */
  public String stem(String number, String snakeCaseSummary) {
    return separators.usual().isEmpty() || snakeCaseSummary.isEmpty()
        ? number
        : number + separators.usual() + words(snakeCaseSummary);
  }

  /** A summary with its words joined as the folder joins them. */
  public String words(String snakeCaseSummary) {
    return joiners.usual().equals("-") ? snakeCaseSummary.replace('_', '-') : snakeCaseSummary;
  }

  /** A name that starts with a number, taken apart. */
  private record NameParts(String number, String separator, String summary) {
    static Optional<NameParts> of(MigrationFile migration) {
      Matcher name = NAME.matcher(EXTENSION.matcher(migration.label()).replaceFirst(""));
      return name.matches()
          ? Optional.of(
              new NameParts(
                  name.group(1), name.group(3).isEmpty() ? "" : name.group(2), name.group(3)))
          : Optional.empty();
    }

    boolean hasWidth(int width) {
      return number.equals(pad(new BigInteger(number), width));
    }

    List<String> joiners() {
      return WORD_BREAK.matcher(summary).results().map(MatchResult::group).distinct().toList();
    }

    boolean hasCapitals() {
      return !summary.equals(summary.toLowerCase(Locale.ROOT));
    }
  }

  /** How each name spells one thing. Of equally common spellings, the earliest is the usual one. */
  private record Spellings<T>(Map<T, Long> counts, T fallback) {
    static <T> Spellings<T> of(List<T> seen, T fallback) {
      Map<T, Long> counts = new LinkedHashMap<>();
      seen.forEach(spelling -> counts.merge(spelling, 1L, Long::sum));
      return new Spellings<>(counts, fallback);
    }

    T usual() {
      return counts.entrySet().stream()
          .max(Map.Entry.comparingByValue())
          .map(Map.Entry::getKey)
          .orElse(fallback);
    }

    boolean accepts(T spelling) {
      return spelling.equals(usual()) || counts.getOrDefault(spelling, 0L) >= DELIBERATE;
    }
  }
}
