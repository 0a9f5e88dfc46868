package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.audit.AuditIndexRule;
import dev.varve.contract.internal.rule.AlterationRule;
import dev.varve.contract.internal.trace.IndexText;
import dev.varve.contract.internal.trace.TableAlteration;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.internal.trial.TrialRun;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.SqlIndex;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Lint rule {@code rebuild-loses-index}: warns when a table rebuild does not recreate an index or a
 * trigger.
 */
public final class RebuildLosesIndexRule extends AlterationRule {
  public RebuildLosesIndexRule() {
    super(
        "rebuild-loses-index",
        LintSeverity.WARNING,
        "Indexes and triggers go with the old table, and nothing says so.",
        "Create it again after the rename. If it is meant to go, drop it by name first.");
  }

  @Override
  protected Stream<LintFinding> check(TableAlteration change, TableEdit successor, TrialRun trial) {
    if (!change.isRebuild()) {
      return Stream.empty();
    }
    // What the file dropped by name is no longer on the old table.
    SqlTable old = change.old().table().facts();
    SqlTable now = successor.table().facts();
    Stream<String> indexes =
        old.indexes().stream()
            .filter(
                index ->
                    !SqlToken.sameName(index.name(), AuditIndexRule.nameFor(successor.table()))
                        || !successor.table().isAudit())
            .filter(
                index -> !lostAColumn(index, change, successor) && !isReplaced(index, change, now))
            .map(index -> (index.definition().isEmpty() ? "" : "index ") + IndexText.title(index));
    Stream<String> triggers =
        old.triggers().stream()
            .filter(
                trigger ->
                    now.triggers().stream()
                        .noneMatch(other -> SqlToken.sameName(other.name(), trigger.name())))
            .map(trigger -> "trigger " + trigger.name());
    SourceLocation location =
        change.within(change.old().dropped().orElseGet(() -> successor.location(TablePart.TABLE)));
    return Stream.concat(indexes, triggers)
        .map(
            lost ->
                finding(
                    location,
                    change.name(),
                    "The rebuild of " + change.name() + " does not make " + lost + " again."));
  }

  private static boolean lostAColumn(SqlIndex index, TableAlteration change, TableEdit successor) {
    Set<String> used = SqlTokens.of(index.definition(), successor.table().dialect()).words();
    used.addAll(IndexText.terms(index));
    return change.old().table().columns().stream()
        .anyMatch(
            c ->
                used.contains(c.key())
                    && successor.table().column(change.nameNow(c.name())).isEmpty());
  }

  private static boolean isReplaced(SqlIndex index, TableAlteration change, SqlTable now) {
    List<String> terms = IndexText.terms(index).stream().map(change::nameNow).toList();
    if (serves(
        now.primaryKey().stream().map(SqlToken::fold).toList(), terms, index.unique(), change)) {
      return true;
    }
    for (SqlIndex other : now.indexes()) {
      boolean namesake =
          !index.definition().isEmpty() && SqlToken.sameName(other.name(), index.name());
      if (namesake
          || ((other.unique() || !index.unique())
              && serves(IndexText.terms(other), terms, index.unique(), change))) {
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
      List<String> key, List<String> terms, boolean unique, TableAlteration change) {
    int start = Collections.indexOfSubList(key, terms);
    SqlTable before = change.before();
    boolean old =
        key.equals(before.primaryKey().stream().map(SqlToken::fold).toList())
            || before.indexes().stream().map(IndexText::terms).anyMatch(key::equals);
    return old ? start == 0 && (!unique || key.size() == terms.size()) : start == 0 || start == 1;
  }
}
