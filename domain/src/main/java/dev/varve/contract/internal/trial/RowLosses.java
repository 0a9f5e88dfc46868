package dev.varve.contract.internal.trial;

import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the statements of a trial that lost marked rows or values for good, and that did not choose
 * them by a condition. Where a plain statement could not run on the rows, its text decides.
 */
public final class RowLosses {
  /**
   * A statement that deletes every row of a table.
   *
   * @param cascaded the other tables whose rows go with them
   * @param kept whether the file puts the rows back, or has copied them elsewhere
   */
  public record Deletion(
      SqlStatement statement, SqlTable table, List<String> cascaded, boolean kept) {}

  /**
   * A statement that replaces every value of a column.
   *
   * @param byDeletion whether it deletes rows, which the file then keeps without these values
   */
  public record Overwrite(
      SqlStatement statement, SqlTable table, SqlColumn column, boolean byDeletion) {}

  /**
   * A statement whose effect on rows is unknown.
   *
   * @param table the table that refused its marked rows; null if the statement itself failed on
   *     them
   */
  public record Unchecked(SqlStatement statement, @Nullable SqlTable table, String why) {}

  private final TrialRun trial;
  private final RowPlaces places;
  private final List<TrialStep> steps;
  private final Map<String, String> refused;

  RowLosses(TrialRun trial, List<TrialStep> steps, Map<String, String> refused) {
    this.trial = trial;
    places = new RowPlaces(trial);
    this.steps = steps;
    this.refused = refused;
  }

  public List<Deletion> deletions() {
    List<Deletion> deletions = new ArrayList<>();
    for (TrialStep step : steps) {
      List<SqlTable> emptied =
          places.candidates(step).stream().filter(table -> losesRows(step, table)).toList();
      List<RowWrite> deletes =
          emptied.isEmpty()
              ? List.of()
              : step.code().writes().stream().filter(RowWrite::deletes).toList();
      List<SqlTable> named =
          emptied.stream()
              .filter(
                  table ->
                      deletes.stream()
                          .anyMatch(
                              write -> !write.conditional() && places.targets(write, step, table)))
              .toList();
      List<SqlTable> others =
          deletes.stream().anyMatch(RowWrite::conditional)
              ? List.of()
              : emptied.stream().filter(table -> !named.contains(table)).toList();
      List<SqlTable> lostOthers = others.stream().filter(table -> !isKept(step, table)).toList();
      boolean explained = named.stream().anyMatch(table -> !isKept(step, table));
      named.forEach(
          table ->
              deletions.add(
                  new Deletion(
                      step.statement(),
                      table,
                      lostOthers.stream().map(SqlTable::name).toList(),
                      isKept(step, table))));
      if (!explained) {
        others.forEach(
            table ->
                deletions.add(
                    new Deletion(step.statement(), table, List.of(), isKept(step, table))));
      }
    }
    return deletions;
  }

  private boolean losesRows(TrialStep step, SqlTable table) {
    TableRows marked = trial.marked(table.name());
    if (step.failure() != null || marked.rows().isEmpty()) {
      return step.ownWrite()
          .filter(
              write ->
                  write.deletes() && !write.conditional() && places.targets(write, step, table))
          .isPresent();
    }
    TableRows before = places.placeOf(table, step.before().values()).orElse(null);
    TableRows after = before == null ? null : step.after().get(SqlToken.fold(before.name()));
    if (before == null || after == null) {
      return before != null
          && step.code().has("DROP", "TABLE")
          && !step.statement().first().is("DROP")
          && places.placeOf(table, step.after().values()).isEmpty();
    }
    return after.countOf(marked) < before.countOf(marked)
        && (after.rows().size() < before.rows().size()
            || step.code().has("DELETE", "FROM")
            || step.code().has("TRUNCATE"));
  }

  private boolean isKept(TrialStep step, SqlTable table) {
    TableRows marked = trial.marked(table.name());
    boolean back =
        !marked.rows().isEmpty()
            && places
                .placeOf(table, trial.atEnd())
                .filter(now -> now.countOf(marked) == marked.rows().size())
                .isPresent();
    return (back && step.failure() == null) || trial.rowsMovedTo(table).isPresent();
  }

  public List<Overwrite> overwrites() {
    List<Overwrite> overwrites = new ArrayList<>();
    for (TrialStep step : steps) {
      List<RowWrite> writes = step.code().writes();
      for (SqlTable table : places.candidates(step)) {
        table.columns().stream()
            .filter(
                column ->
                    column.generatedSql() == null
                        && losesValues(step, writes, table, SqlToken.fold(column.name())))
            .filter(
                column ->
                    trial.valuesMovedTo(table, column.name()).isEmpty()
                        && (step.failure() != null || !isBack(table, column)))
            .forEach(
                column -> overwrites.add(new Overwrite(step.statement(), table, column, false)));
      }
    }
    for (Overwrite lost : new PartialRestores(trial, steps).after(deletions())) {
      if (!overwrites.contains(
          new Overwrite(lost.statement(), lost.table(), lost.column(), false))) {
        overwrites.add(lost);
      }
    }
    return overwrites;
  }

  private boolean isBack(SqlTable table, SqlColumn column) {
    return trial.marked(table.name()).varies(SqlToken.fold(column.name()))
        && places
            .placeOf(table, trial.atEnd())
            .filter(
                now ->
                    trial
                        .holders(table.name(), column.name(), now.name())
                        .contains(SqlToken.fold(column.name())))
            .isPresent();
  }

  private boolean losesValues(
      TrialStep step, List<RowWrite> writes, SqlTable table, String column) {
    TableRows marked = trial.marked(table.name());
    Set<String> columns = new HashSet<>();
    table.columns().forEach(each -> columns.add(SqlToken.fold(each.name())));
    TableRows before = places.placeOf(table, step.before().values()).orElse(null);
    if (before != null) {
      columns.addAll(before.columns());
    }
    if (step.failure() != null || !marked.varies(column)) {
      return (before == null || !before.rows().isEmpty() || marked.rows().isEmpty())
          && step.ownWrite()
              .filter(
                  write -> places.targets(write, step, table) && write.overwrites(column, columns))
              .isPresent();
    }
    TableRows after = before == null ? null : step.after().get(SqlToken.fold(before.name()));
    if (before == null
        || after == null
        || after.rows().isEmpty()
        || !holdsAll(before, column, marked)
        || holdsAll(after, column, marked)) {
      return false;
    }
    List<RowWrite> setting =
        writes.stream().filter(write -> write.assignments().containsKey(column)).toList();
    if (!setting.isEmpty()) {
      return setting.stream()
          .anyMatch(
              write ->
                  (places.targets(write, step, table) || places.hidesTarget(write, step))
                      && write.overwrites(column, columns));
    }
    // The text does not show an assignment: the statement is built at run time, or replaces rows.
    return !after.varies(column)
        && after.countOf(marked) == before.countOf(marked)
        && !step.code().has("DROP")
        && !step.code().has("RENAME")
        && (step.code().replaces()
            || writes.stream().anyMatch(write -> overwritesThroughView(write, step))
            || (step.code().isDynamic()
                && writes.stream().anyMatch(write -> !write.deletes() && !write.conditional())));
  }

  /** A view may have its own names for the columns. */
  private boolean overwritesThroughView(RowWrite write, TrialStep step) {
    return places.hidesTarget(write, step)
        && write.assignments().keySet().stream()
            .anyMatch(name -> write.overwrites(name, Set.of(name)));
  }

  private static boolean holdsAll(TableRows rows, String column, TableRows marked) {
    return marked.values(column).stream().allMatch(value -> rows.holds(column, value));
  }

  public List<Unchecked> unchecked() {
    List<Unchecked> unchecked = new ArrayList<>();
    Set<SqlTable> reported = new HashSet<>();
    for (TrialStep step : steps) {
      ReachedCode code = step.code();
      String failure = step.failure();
      boolean writes = code.copies() || code.isDynamic() || !code.writes().isEmpty();
      if (failure != null && !step.isPlain() && !step.before().isEmpty() && hidesLoss(code)) {
        unchecked.add(new Unchecked(step.statement(), null, failure));
      }
      for (SqlTable table : writes ? trial.tables() : List.<SqlTable>of()) {

        if (!table.virtual()
            && trial.marked(table.name()).rows().isEmpty()
            && (code.isDynamic() || code.mentions(table.name()))
            && reported.add(table)) {
          unchecked.add(
              new Unchecked(
                  step.statement(),
                  table,
                  refused.getOrDefault(table.name(), "it did not keep them")));
        }
      }
    }
    return unchecked;
  }

  /** The engine's catalog shows drops and truncations without any rows. */
  private static boolean hidesLoss(ReachedCode code) {
    return code.replaces()
        || (code.has("DROP", "TABLE") && code.copies())
        || code.writes().stream().anyMatch(write -> !write.conditional());
  }
}
