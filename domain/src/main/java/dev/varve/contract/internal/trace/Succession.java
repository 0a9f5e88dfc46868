package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.Lineage;
import dev.varve.migrations.internal.Token;
import dev.varve.ports.internal.sql.Dialect;
import dev.varve.ports.internal.sql.SqlTable;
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
final class Succession {
  private Succession() {}

  static List<Alteration> of(List<Edit> edits, List<Step> steps, Dialect dialect) {
    List<SqlTable> found =
        edits.stream().flatMap(edit -> Stream.ofNullable(edit.before())).toList();
    Lineage lineage = new Lineage(found, dialect);
    steps.forEach(step -> lineage.follow(step.statement()));
    List<Edit> filled =
        edits.stream().filter(e -> e.dropped().isEmpty() && !e.copies().isEmpty()).toList();
    List<Alteration> alterations = new ArrayList<>();
    for (Edit old : edits) {
      SqlTable before = old.before();
      if (before == null || old.touches().isEmpty()) {
        continue;
      }
      Edit heir = heir(old, before, filled);
      Map<String, String> former = new HashMap<>();
      if (heir != null) {
        lineage
            .formerNames(heir.table().facts(), before.name())
            .forEach((now, was) -> former.put(Token.fold(now), Token.fold(was)));
        // Copying one column into another is not a rename if both columns existed before.
        former.keySet().removeIf(name -> !heir.equals(old) && has(before, name));
        former.entrySet().removeIf(rename -> rename.getKey().equals(rename.getValue()));
        if (!heir.equals(old)) {
          heir.table().succeed(old.table());
        }
      }
      alterations.add(new Alteration(before, old, heir, former));
    }
    return alterations;
  }

  private static boolean has(SqlTable table, String column) {
    return table.columns().stream().anyMatch(other -> Token.sameName(other.name(), column));
  }

  private static @Nullable Edit heir(Edit old, SqlTable before, List<Edit> filled) {
    boolean dropped = old.dropped().isPresent();
    Optional<Edit> namesake =
        filled.stream()
            .filter(
                other ->
                    old.isCopiedOut() && !other.equals(old) && (dropped || other.before() == null))
            .filter(other -> Token.sameName(other.table().name(), before.name()))
            .findFirst();
    if (namesake.isPresent() || !dropped) {
      return namesake.orElse(old);
    }
    return filled.stream().filter(other -> takesAll(other, old, before)).findFirst().orElse(null);
  }

  /** Whether a new table, of another name, gets every row and column of the old one. */
  private static boolean takesAll(Edit other, Edit old, SqlTable before) {
    return other.before() == null
        && other.copies().stream()
            .filter(
                copy ->
                    copy.sources().contains(old)
                        && copy.filter().size() == 0
                        && copy.query().find("LIMIT") < 0)
            .anyMatch(
                copy -> before.columns().stream().allMatch(column -> copy.carries(column.name())));
  }
}
