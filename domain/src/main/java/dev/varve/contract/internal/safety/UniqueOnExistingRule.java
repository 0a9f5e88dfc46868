package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.AlterationRule;
import dev.varve.contract.internal.trace.IndexText;
import dev.varve.contract.internal.trace.InsertSelect;
import dev.varve.contract.internal.trace.TableAlteration;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.internal.trial.TrialRun;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.SqlIndex;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Lint rule {@code unique-on-existing}: warns of a new unique index or primary key that existing
 * rows may violate.
 */
public final class UniqueOnExistingRule extends AlterationRule {
  private static final Set<String> RANDOM =
      Set.of("randomblob", "random", "gen_random_uuid", "uuid_generate_v4", "rowid");

  private record UniqueKey(TablePart part, List<String> terms, String condition) {}

  public UniqueOnExistingRule() {
    super(
        "unique-on-existing",
        LintSeverity.WARNING,
        "It fails if two existing rows share a value.",
        "Look for duplicates in every database first, and remove them before this statement.");
  }

  @Override
  protected Stream<LintFinding> check(TableAlteration change, TableEdit successor, TrialRun trial) {
    List<UniqueKey> held = keys(change.before());
    return keys(successor.table().facts()).stream()
        .filter(key -> held.stream().noneMatch(old -> implies(old, key, change)))
        .filter(key -> !isUntouched(key, change, successor))
        .filter(
            key ->
                key.terms.stream()
                    .flatMap(term -> successor.table().column(term).stream())
                    .noneMatch(c -> cannotRepeat(c, change)))
        .map(
            key ->
                finding(
                    change.location(key.part),
                    change.name(),
                    "The existing rows of "
                        + change.name()
                        + " must now be unique in ("
                        + String.join(", ", key.terms)
                        + ")."));
  }

  private static List<UniqueKey> keys(SqlTable table) {
    List<UniqueKey> keys = new ArrayList<>();
    if (!table.primaryKey().isEmpty()) {
      keys.add(
          new UniqueKey(
              TablePart.PRIMARY_KEY, table.primaryKey().stream().map(SqlToken::fold).toList(), ""));
    }
    table.indexes().stream()
        .filter(SqlIndex::unique)
        .forEach(
            i ->
                keys.add(
                    new UniqueKey(
                        TablePart.index(i), IndexText.terms(i), IndexText.plain(i.whereSql()))));
    return keys;
  }

  private static boolean implies(UniqueKey old, UniqueKey key, TableAlteration change) {
    return (old.condition.isEmpty() || old.condition.equals(key.condition))
        && old.terms.stream().map(change::nameNow).allMatch(key.terms::contains);
  }

  /** Renaming a column changes the text of an index that was there all along. */
  private static boolean isUntouched(UniqueKey key, TableAlteration change, TableEdit successor) {
    List<SourceLocation> places = successor.table().places(key.part);
    return !change.isRebuild()
        && !places.isEmpty()
        && !places.get(places.size() - 1).file().equals(successor.touches().get(0).file());
  }

  /** Whether a new column is null in every row, or is filled from something unique. */
  private static boolean cannotRepeat(TracedColumn column, TableAlteration change) {
    if (change.was(column).isPresent()) {
      return false;
    }
    Set<String> inputs = new HashSet<>(column.defaultValue().words());
    change.update(column).ifPresent(value -> inputs.addAll(value.words()));
    for (InsertSelect select : change.copies()) {
      select.value(column.name()).ifPresent(value -> inputs.addAll(value.words()));
      inputs.addAll(select.filter().words());
    }
    List<String> oldKey = change.before().primaryKey().stream().map(SqlToken::fold).toList();
    return column.facts().autoIncrement()
        || (!change.fills(column) && !column.fillsItself())
        || !Collections.disjoint(inputs, RANDOM)
        || (!oldKey.isEmpty() && inputs.containsAll(oldKey));
  }
}
