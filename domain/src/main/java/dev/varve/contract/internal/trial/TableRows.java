package dev.varve.contract.internal.trial;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The rows of one table at one moment of a trial.
 *
 * @param rows each row's values as text, by lower-case column name. A null is left out
 */
record TableRows(String name, boolean temporary, List<Map<String, String>> rows) {
  private static final Pattern NUMBER = Pattern.compile("70\\d{5}");
  private static final Pattern DAY = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");

  /**
   * The part of a marked value that no other value has, and that survives a cast or a wrapping in
   * JSON. A boolean, an enum or a short text has none.
   */
  static Optional<String> marker(String value) {
    return Stream.of(NUMBER, DAY)
        .map(pattern -> pattern.matcher(value))
        .filter(Matcher::find)
        .map(Matcher::group)
        .findFirst();
  }

  SortedSet<String> columns() {
    return rows.stream()
        .flatMap(row -> row.keySet().stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** A column's values that are not null. */
  Set<String> values(String column) {
    return rows.stream()
        .flatMap(row -> Stream.ofNullable(row.get(column)))
        .collect(Collectors.toSet());
  }

  /** Whether a column holds different things in different rows. */
  boolean varies(String column) {
    return rows.stream().map(row -> Optional.ofNullable(row.get(column))).distinct().count() > 1;
  }

  /** Whether a column has a marked value, as it is or within something else. */
  boolean holds(String column, String value) {
    Optional<String> marker = marker(value);
    return values(column).stream()
        .anyMatch(found -> marker.map(found::contains).orElse(found.equals(value)));
  }

  /** How many of another table's marked rows are here, with at least one of their values. */
  long countOf(TableRows marked) {
    return marked.rows.stream().filter(this::hasRow).count();
  }

  private boolean hasRow(Map<String, String> marked) {
    List<String> markers =
        marked.values().stream().flatMap(value -> marker(value).stream()).toList();
    return rows.stream()
        .anyMatch(
            row ->
                markers.isEmpty()
                    || row.values().stream()
                        .anyMatch(value -> markers.stream().anyMatch(value::contains)));
  }
}
