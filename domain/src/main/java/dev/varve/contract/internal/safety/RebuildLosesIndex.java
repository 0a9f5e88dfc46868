package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.audit.AuditIndex;
import dev.varve.contract.internal.rule.AlterationRule;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.rule.Severity;
import dev.varve.contract.internal.trace.Alteration;
import dev.varve.contract.internal.trace.Edit;
import dev.varve.contract.internal.trace.Indexes;
import dev.varve.contract.internal.trace.Part;
import dev.varve.contract.internal.trace.Place;
import dev.varve.contract.internal.trace.Trial;
import dev.varve.migrations.internal.Token;
import dev.varve.migrations.internal.Tokens;
import dev.varve.ports.internal.sql.SqlIndex;
import dev.varve.ports.internal.sql.SqlTable;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Lint rule {@code rebuild-loses-index}: warns when a table rebuild does not recreate an index or a
 * trigger.
 */
public final class RebuildLosesIndex extends AlterationRule {
  public RebuildLosesIndex() {
    super(
        "rebuild-loses-index",
        Severity.WARNING,
        "Indexes and triggers go with the old table, and nothing says so.",
        "Create it again after the rename. If it is meant to go, drop it by name first.");
  }

  @Override
  protected Stream<Finding> check(Alteration change, Edit heir, Trial trial) {
    if (!change.isRebuild()) {
      return Stream.empty();
    }
    // What the file dropped by name is no longer on the old table.
    SqlTable old = change.old().table().facts();
    SqlTable now = heir.table().facts();
    Stream<String> indexes =
        old.indexes().stream()
            .filter(
                index ->
                    !Token.sameName(index.name(), AuditIndex.nameFor(heir.table()))
                        || !heir.table().isAudit())
            .filter(index -> !lostAColumn(index, change, heir) && !isReplaced(index, change, now))
            .map(index -> (index.definition().isEmpty() ? "" : "index ") + Indexes.title(index));
    Stream<String> triggers =
        old.triggers().stream()
            .filter(
                trigger ->
                    now.triggers().stream()
                        .noneMatch(other -> Token.sameName(other.name(), trigger.name())))
            .map(trigger -> "trigger " + trigger.name());
    Place place = change.within(change.old().dropped().orElseGet(() -> heir.place(Part.TABLE)));
    return Stream.concat(indexes, triggers)
        .map(
            lost ->
                finding(
                    place,
                    change.name(),
                    "The rebuild of " + change.name() + " does not make " + lost + " again."));
  }

  private static boolean lostAColumn(SqlIndex index, Alteration change, Edit heir) {
    Set<String> used = Tokens.of(index.definition(), heir.table().dialect()).words();
    used.addAll(Indexes.terms(index));
    return change.old().table().columns().stream()
        .anyMatch(
            c -> used.contains(c.key()) && heir.table().column(change.nameNow(c.name())).isEmpty());
  }

  private static boolean isReplaced(SqlIndex index, Alteration change, SqlTable now) {
    List<String> terms = Indexes.terms(index).stream().map(change::nameNow).toList();
    if (serves(
        now.primaryKey().stream().map(Token::fold).toList(), terms, index.unique(), change)) {
      return true;
    }
    for (SqlIndex other : now.indexes()) {
      boolean namesake =
          !index.definition().isEmpty() && Token.sameName(other.name(), index.name());
      if (namesake
          || ((other.unique() || !index.unique())
              && serves(Indexes.terms(other), terms, index.unique(), change))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether a key can replace an index on these terms: it starts with them, or it is new and has
   * one more column, such as the tenant, first. A longer key that already existed does not replace
   * a shorter unique one.
   */
  private static boolean serves(
      List<String> key, List<String> terms, boolean unique, Alteration change) {
    int start = Collections.indexOfSubList(key, terms);
    SqlTable before = change.before();
    boolean old =
        key.equals(before.primaryKey().stream().map(Token::fold).toList())
            || before.indexes().stream().map(Indexes::terms).anyMatch(key::equals);
    return old ? start == 0 && (!unique || key.size() == terms.size()) : start == 0 || start == 1;
  }
}
