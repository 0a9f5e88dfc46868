package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.ColumnLineage;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out which table holds each existing table's rows at the end of a migration: the same table,
 * its rebuilt replacement, or none.
 */
final class TableSuccessors {
  private TableSuccessors() {}

  static List<TableAlteration> of(
      List<TableEdit> edits, List<ExecutedStatement> steps, Dialect dialect) {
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
      Map<String, String> former = new HashMap<>();
      if (successor != null) {
        lineage
            .formerNames(successor.table().facts(), before.name())
            .forEach((now, was) -> former.put(SqlToken.fold(now), SqlToken.fold(was)));
        // Copying one column into another is not a rename if both columns existed before.
        former.keySet().removeIf(name -> !successor.equals(old) && has(before, name));
        former.entrySet().removeIf(rename -> rename.getKey().equals(rename.getValue()));
        if (!successor.equals(old)) {
          successor.table().inheritLocations(old.table());
        }
      }
      alterations.add(new TableAlteration(before, old, successor, former));
    }
    return alterations;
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
