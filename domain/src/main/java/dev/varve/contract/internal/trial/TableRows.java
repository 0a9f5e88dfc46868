package dev.varve.contract.internal.trial;

import dev.varve.migrations.internal.SqlToken;
import java.util.ArrayList;
import java.util.HashMap;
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
 * @param spellings the columns' own names, by those in lower case
 */
record TableRows(
    String name, boolean temporary, List<Map<String, String>> rows, Map<String, String> spellings) {
  /** A number of seven digits, or a day. */
  private static final Pattern MARKER = Pattern.compile("70\\d{5}|\\d{4}-\\d\\d-\\d\\d");

  /**
   * The part of a marked value that no other value has, and that survives a cast or a wrapping in
   * JSON. A boolean, an enum or a short text has none.
   */
  static Optional<String> marker(String value) {
    Matcher marker = MARKER.matcher(value);
    return marker.find() ? Optional.of(marker.group()) : Optional.empty();
  }

  static TableRows empty(String name, boolean temporary) {
    return new TableRows(name, temporary, new ArrayList<>(), new HashMap<>());
  }

  /** Adds a value to the last row. */
  void put(String column, String value) {
    rows.get(rows.size() - 1).put(SqlToken.fold(column), value);
    spellings.put(SqlToken.fold(column), column);
  }

  String spelling(String column) {
    return spellings.getOrDefault(column, column);
  }

  SortedSet<String> columns() {
    return new TreeSet<>(spellings.keySet());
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
    String marker = marker(value).orElse(null);
    for (Map<String, String> row : rows) {
      String found = row.get(column);
      if (found != null && (marker == null ? found.equals(value) : found.contains(marker))) {
        return true;
      }
    }
    return false;
  }

  boolean holdsAll(String column, Set<String> values) {
    return values.stream().allMatch(value -> holds(column, value));
  }

  /** Whether any value in any row contains this text. */
  boolean contains(String text) {
    for (Map<String, String> row : rows) {
      for (String value : row.values()) {
        if (value.contains(text)) {
          return true;
        }
      }
    }
    return false;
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
