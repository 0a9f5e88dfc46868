package dev.varve.contract.internal.trial;

import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Finds where a file has copied the marked values of one table. */
record MovedValues(TrialRun trial, List<TrialStep> steps, SqlTable table) {
  /** The column, such as "notes.body", that has gained all the values of a column. */
  Optional<String> placeOf(String column) {
    List<ReachedCode> readers = readersOf(column);
    Set<String> values = marked().values(column);
    if (readers.isEmpty() || values.isEmpty()) {
      return Optional.empty();
    }
    String sample = values.iterator().next();
    String marker = TableRows.marker(sample).orElse(sample);
    return trial.atEnd().stream()
        .filter(now -> !now.temporary() && now.contains(marker))
        .flatMap(
            now ->
                now.columns().stream()
                    .filter(name -> now.holdsAll(name, values))
                    .filter(
                        name -> hasGained(now, name, column, readers) && isNamedByFile(now.name()))
                    .map(name -> now.name() + "." + now.spelling(name)))
        .min(Comparator.naturalOrder());
  }

  /** The statements that copy from the table, under any of its names, and take this column. */
  List<ReachedCode> readersOf(String column) {
    List<String> names = new ArrayList<>(List.of(table.name()));
    List<ReachedCode> readers = new ArrayList<>();
    for (TrialStep step : steps) {
      ReachedCode code = step.code();
      if (code.isDynamic() || names.stream().anyMatch(code::mentions)) {
        SqlTokens tokens = code.tokens();
        if (tokens.hasAt(tokens.size() - 3, "RENAME", "TO")) {
          names.add(tokens.get(tokens.size() - 1).value());
        } else if (code.reads(column)) {
          readers.add(code);
        }
      }
    }
    return readers;
  }

  /** The tables that have gained the values of every column. */
  Optional<String> placesOfAll() {
    Set<String> places = new TreeSet<>();
    List<String> left = new ArrayList<>();
    for (SqlColumn column : table.columns()) {
      String name = SqlToken.fold(column.name());
      if (column.generatedSql() == null && marked().columns().contains(name)) {
        placeOf(name)
            .ifPresentOrElse(
                place -> places.add(place.substring(0, place.lastIndexOf('.'))),
                () -> left.add(name));
      }
    }
    // A table that is merged into its parent needs no reference to it.
    table.foreignKeys().stream()
        .filter(key -> places.stream().anyMatch(place -> SqlToken.sameName(place, key.parent())))
        .forEach(key -> key.columns().forEach(name -> left.remove(SqlToken.fold(name))));
    return places.isEmpty() || !left.isEmpty()
        ? Optional.empty()
        : Optional.of(String.join(" and ", places));
  }

  private TableRows marked() {
    return trial.marked(table.name());
  }

  /** Whether the file gave a column the values that it now holds, which it did not have before. */
  private boolean hasGained(TableRows now, String name, String column, List<ReachedCode> readers) {
    Set<String> values = marked().values(column);
    TableRows was = trial.marked(now.name());
    if (!trial.isRecognisable(table.name(), column)) {
      // Any two booleans look alike, so the statement must name both columns.
      return was.values(name).isEmpty()
          && readers.stream().anyMatch(code -> name.equals(column) || code.names().contains(name));
    }
    return values.stream().noneMatch(value -> was.holds(name, value))
        && (!isReference(column) || keepsItsRow(now, name, column));
  }

  private boolean isReference(String column) {
    return table.foreignKeys().stream()
        .flatMap(key -> key.columns().stream())
        .anyMatch(name -> SqlToken.sameName(name, column));
  }

  /**
   * A reference has its parent's value, which may have come from the parent. It has moved only if
   * it is still beside another value of its row.
   */
  private boolean keepsItsRow(TableRows now, String name, String column) {
    return marked().rows().stream()
        .filter(row -> row.containsKey(column))
        .allMatch(
            row -> {
              String own = TableRows.marker(row.getOrDefault(column, "")).orElse("");
              List<String> others =
                  row.entrySet().stream()
                      .filter(cell -> !isReference(cell.getKey()) || table.primaryKey().size() > 1)
                      .flatMap(cell -> TableRows.marker(cell.getValue()).stream())
                      .filter(marker -> !marker.equals(own))
                      .toList();
              return others.isEmpty()
                  || now.rows().stream()
                      .filter(copy -> copy.getOrDefault(name, "").contains(own))
                      .anyMatch(
                          copy ->
                              copy.values().stream()
                                  .anyMatch(value -> others.stream().anyMatch(value::contains)));
            });
  }

  /** A trigger's log of changes is no new home for the values. */
  private boolean isNamedByFile(String place) {
    String name = SqlToken.fold(place.substring(place.indexOf('.') + 1));
    return steps.stream()
        .anyMatch(
            step ->
                step.code().mentions(place)
                    && SqlToken.fold(step.statement().sql()).contains(name));
  }
}
