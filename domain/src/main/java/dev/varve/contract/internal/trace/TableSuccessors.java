package dev.varve.contract.internal.trace;

import dev.varve.contract.internal.trial.TrialRun;
import dev.varve.migrations.internal.ColumnLineage;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out which table holds each existing table's rows at the end of a migration: the same table,
 * its rebuilt replacement, or none.
 */
final class TableSuccessors {
  private TableSuccessors() {}

  static List<TableAlteration> of(
      List<TableEdit> edits, List<ExecutedStatement> steps, TrialRun trial, Dialect dialect) {
    List<SqlTable> found =
        edits.stream().flatMap(edit -> Stream.ofNullable(edit.before())).toList();
    ColumnLineage lineage = new ColumnLineage(found, dialect);
    steps.forEach(statement -> lineage.follow(statement.statement()));
    List<TableEdit> filled =
        edits.stream().filter(e -> e.dropped().isEmpty() && !e.copies().isEmpty()).toList();
    List<TableAlteration> alterations = new ArrayList<>();
    for (TableEdit old : edits) {
      SqlTable before = old.before();
      if (before == null || old.touches().isEmpty()) {
        continue;
      }
      TableEdit successor = successor(old, before, filled);
      if (successor == null || (successor.equals(old) && old.renamed().isPresent())) {
        successor = filledByCode(old, before, edits, steps, trial).orElse(successor);
      }
      Map<String, String> former = new HashMap<>();
      if (successor != null && !successor.equals(old)) {
        former = copiedUnderNewNames(before, successor.table(), lineage, trial);
        successor.table().inheritLocations(old.table());
      } else if (successor != null) {
        former = renamed(before, successor.table(), lineage);
      }
      alterations.add(new TableAlteration(before, old, successor, former));
    }
    return alterations;
  }

  private static Map<String, String> renamed(
      SqlTable before, TracedTable table, ColumnLineage lineage) {
    Map<String, String> former = new HashMap<>();
    if (table.dialect() == Dialect.SQLITE) {
      lineage
          .formerNames(table.facts(), before.name())
          .forEach((now, was) -> former.put(SqlToken.fold(now), SqlToken.fold(was)));
    }
    for (TracedColumn column : table.columns()) {
      TableStep.formerColumn(before, table.facts(), column.name())
          .ifPresent(was -> former.put(column.key(), SqlToken.fold(was.name())));
    }
    former.entrySet().removeIf(rename -> rename.getKey().equals(rename.getValue()));
    return former;
  }

  /** The marked values show where a column went. If none arrived, the statements' text must do. */
  private static Map<String, String> copiedUnderNewNames(
      SqlTable before, TracedTable table, ColumnLineage lineage, TrialRun trial) {
    Map<String, String> former = new HashMap<>();
    lineage
        .formerNames(table.facts(), before.name())
        .forEach((now, was) -> former.put(SqlToken.fold(now), SqlToken.fold(was)));
    for (SqlColumn column : before.columns()) {
      String was = SqlToken.fold(column.name());
      if (trial.hasRowsOf(before.name(), table.name())
          && trial.isRecognisable(before.name(), was)) {
        Set<String> holders = trial.holders(before.name(), was, table.name());
        former
            .entrySet()
            .removeIf(
                rename -> rename.getValue().equals(was) && !holders.contains(rename.getKey()));
        if (table.column(was).isEmpty() && !former.containsValue(was) && trial.reads(was)) {
          holders.stream()
              .filter(now -> !has(before, now) && !former.containsKey(now))
              .findFirst()
              .ifPresent(now -> former.put(now, was));
        }
      }
    }
    // Copying one column into another is not a rename if both columns existed before.
    former.keySet().removeIf(name -> has(before, name));
    return former;
  }

  /** The new table of the same name, if a block or a function has copied the rows into it. */
  private static Optional<TableEdit> filledByCode(
      TableEdit old,
      SqlTable before,
      List<TableEdit> edits,
      List<ExecutedStatement> steps,
      TrialRun trial) {
    boolean unknown =
        trial.hasFailedCopy()
            && steps.stream()
                .anyMatch(step -> step.runsCode() && trial.failure(step.statement()).isPresent());
    return edits.stream()
        .filter(
            other ->
                !other.equals(old)
                    && other.before() == null
                    && other.dropped().isEmpty()
                    && SqlToken.sameName(other.table().name(), before.name()))
        .filter(other -> unknown || trial.hasRowsOf(before.name(), before.name()))
        .findFirst();
  }

  private static boolean has(SqlTable table, String column) {
    return table.columns().stream().anyMatch(other -> SqlToken.sameName(other.name(), column));
  }

  private static @Nullable TableEdit successor(
      TableEdit old, SqlTable before, List<TableEdit> filled) {
    boolean dropped = old.dropped().isPresent();
    Optional<TableEdit> namesake =
        filled.stream()
            .filter(
                other ->
                    old.isCopiedOut() && !other.equals(old) && (dropped || other.before() == null))
            .filter(other -> SqlToken.sameName(other.table().name(), before.name()))
            .findFirst();
    if (namesake.isPresent() || !dropped) {
      return namesake.orElse(old);
    }
    return filled.stream().filter(other -> takesAll(other, old, before)).findFirst().orElse(null);
  }

  /** Whether a new table, of another name, gets every row and column of the old one. */
  private static boolean takesAll(TableEdit other, TableEdit old, SqlTable before) {
    return other.before() == null
        && other.copies().stream()
            .filter(
                select ->
                    select.sources().contains(old)
                        && select.filter().size() == 0
                        && select.query().find("LIMIT") < 0)
            .anyMatch(
                select ->
                    before.columns().stream().allMatch(column -> select.carries(column.name())));
  }
}
