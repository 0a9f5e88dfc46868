package dev.varve.contract.internal.trial;

import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Finds where a file has copied the marked values of one table. */
record MovedValues(TrialRun trial, List<TrialStep> steps, SqlTable table) {
  /** The column, such as "notes.body", that has gained all the values of a column. */
  Optional<String> placeOf(String column) {
    List<ReachedCode> readers =
        steps.stream()
            .map(TrialStep::code)
            .filter(code -> code.reads(column) && (code.isDynamic() || code.mentions(table.name())))
            .toList();
    if (readers.isEmpty() || marked().values(column).isEmpty()) {
      return Optional.empty();
    }
    String sample = marked().values(column).iterator().next();
    return trial.atEnd().stream()
        .filter(now -> !now.temporary() && mayHold(now, sample))
        .flatMap(
            now ->
                now.columns().stream()
                    .filter(
                        name -> hasGained(now, name, column, readers) && isNamedByFile(now.name()))
                    .map(name -> now.name() + "." + now.spelling(name)))
        .min(Comparator.naturalOrder());
  }

  /** The tables that have gained the values of every column. */
  Optional<String> placesOfAll() {
    Set<String> places = new TreeSet<>();
    for (SqlColumn column : table.columns()) {
      Optional<String> place = placeOf(SqlToken.fold(column.name()));
      if (place.isEmpty()
          && column.generatedSql() == null
          && marked().columns().contains(SqlToken.fold(column.name()))) {
        return Optional.empty();
      }
      place.ifPresent(found -> places.add(found.substring(0, found.lastIndexOf('.'))));
    }
    return places.isEmpty() ? Optional.empty() : Optional.of(String.join(" and ", places));
  }

  private static boolean mayHold(TableRows now, String value) {
    String marker = TableRows.marker(value).orElse(value);
    return now.rows().stream().anyMatch(row -> String.join("\n", row.values()).contains(marker));
  }

  private TableRows marked() {
    return trial.marked(table.name());
  }

  private boolean hasGained(TableRows now, String name, String column, List<ReachedCode> readers) {
    Set<String> values = marked().values(column);
    TableRows was = trial.marked(now.name());
    if (!values.stream().allMatch(value -> now.holds(name, value))) {
      return false;
    } else if (!trial.isRecognisable(table.name(), column)) {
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
