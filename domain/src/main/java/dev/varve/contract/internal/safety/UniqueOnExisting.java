package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.AlterationRule;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.rule.Severity;
import dev.varve.contract.internal.trace.Alteration;
import dev.varve.contract.internal.trace.Column;
import dev.varve.contract.internal.trace.Copy;
import dev.varve.contract.internal.trace.Edit;
import dev.varve.contract.internal.trace.Indexes;
import dev.varve.contract.internal.trace.Part;
import dev.varve.contract.internal.trace.Place;
import dev.varve.contract.internal.trace.Trial;
import dev.varve.migrations.internal.Token;
import dev.varve.ports.internal.sql.SqlIndex;
import dev.varve.ports.internal.sql.SqlTable;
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
public final class UniqueOnExisting extends AlterationRule {
  private static final Set<String> RANDOM =
      Set.of("randomblob", "random", "gen_random_uuid", "uuid_generate_v4", "rowid");

  private record Key(Part part, List<String> terms, String condition) {}

  public UniqueOnExisting() {
    super(
        "unique-on-existing",
        Severity.WARNING,
        "It fails if two existing rows share a value.",
        "Look for duplicates in every database first, and remove them before this statement.");
  }

  @Override
  protected Stream<Finding> check(Alteration change, Edit heir, Trial trial) {
    List<Key> held = keys(change.before());
    return keys(heir.table().facts()).stream()
        .filter(key -> held.stream().noneMatch(old -> implies(old, key, change)))
        .filter(key -> !isUntouched(key, change, heir))
        .filter(
            key ->
                key.terms.stream()
                    .flatMap(term -> heir.table().column(term).stream())
                    .noneMatch(c -> cannotRepeat(c, change)))
        .map(
            key ->
                finding(
                    change.place(key.part),
                    change.name(),
                    "The existing rows of "
                        + change.name()
                        + " must now be unique in ("
                        + String.join(", ", key.terms)
                        + ")."));
  }

  private static List<Key> keys(SqlTable table) {
    List<Key> keys = new ArrayList<>();
    if (!table.primaryKey().isEmpty()) {
      keys.add(
          new Key(Part.PRIMARY_KEY, table.primaryKey().stream().map(Token::fold).toList(), ""));
    }
    table.indexes().stream()
        .filter(SqlIndex::unique)
        .forEach(
            i -> keys.add(new Key(Part.index(i), Indexes.terms(i), Indexes.plain(i.whereSql()))));
    return keys;
  }

  private static boolean implies(Key old, Key key, Alteration change) {
    return (old.condition.isEmpty() || old.condition.equals(key.condition))
        && old.terms.stream().map(change::nameNow).allMatch(key.terms::contains);
  }

  /** Renaming a column changes the text of an index that was there all along. */
  private static boolean isUntouched(Key key, Alteration change, Edit heir) {
    List<Place> places = heir.table().places(key.part);
    return !change.isRebuild()
        && !places.isEmpty()
        && !places.get(places.size() - 1).file().equals(heir.touches().get(0).file());
  }

  /** Whether a new column is null in every row, or is filled from something unique. */
  private static boolean cannotRepeat(Column column, Alteration change) {
    if (change.was(column).isPresent()) {
      return false;
    }
    Set<String> inputs = new HashSet<>(column.defaultValue().words());
    change.update(column).ifPresent(value -> inputs.addAll(value.words()));
    for (Copy copy : change.copies()) {
      copy.value(column.name()).ifPresent(value -> inputs.addAll(value.words()));
      inputs.addAll(copy.filter().words());
    }
    List<String> oldKey = change.before().primaryKey().stream().map(Token::fold).toList();
    return column.facts().autoIncrement()
        || (!change.fills(column) && !column.fillsItself())
        || !Collections.disjoint(inputs, RANDOM)
        || (!oldKey.isEmpty() && inputs.containsAll(oldKey));
  }
}
