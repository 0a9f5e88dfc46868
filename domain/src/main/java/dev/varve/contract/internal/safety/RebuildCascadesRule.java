package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.ChangeRule;
import dev.varve.contract.internal.trace.MigrationEffects;
import dev.varve.contract.internal.trace.TableAlteration;
import dev.varve.contract.internal.trial.TrialRun;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.contract.spi.TargetEngine;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.SqlForeignKey;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Lint rule {@code rebuild-cascades}: reports a SQLite table rebuild whose DROP TABLE deletes or
 * clears rows of child tables, or leaves their foreign keys dangling.
 */
public final class RebuildCascadesRule extends ChangeRule {
  private static final String FIX_ON_D1 =
      "D1 ignores PRAGMA foreign_keys, and defer_foreign_keys does not stop a cascade. Copy the children's rows aside before the drop, and put them back after it.";

  private static final String FIX_FOR_ORPHANS =
      "Create the new table under another name, copy, drop the old one, and only then rename. To change a table's name, use ALTER TABLE ... RENAME TO.";

  public RebuildCascadesRule() {
    super(
        "rebuild-cascades",
        RuleGroup.SAFETY,
        LintSeverity.ERROR,
        "With foreign keys on, DROP TABLE first deletes every row, and their children's ON DELETE actions run.",
        "Put PRAGMA foreign_keys=OFF before the rebuild, outside any transaction.");
  }

  @Override
  public List<LintFinding> check(MigrationEffects file, ContractSettings contract) {
    return file.alterations().stream()
        .filter(
            change ->
                contract.engine() != TargetEngine.POSTGRESQL
                    && change.isRebuild()
                    && change.old().dropped().isPresent())
        .flatMap(change -> cascade(change, file, contract).or(() -> orphans(change, file)).stream())
        .toList();
  }

  private Optional<LintFinding> cascade(
      TableAlteration change, MigrationEffects file, ContractSettings contract) {
    List<String> harm = cascaded(change, file.trial()) ? harm(change, file) : List.of();
    if (harm.isEmpty()) {
      return Optional.empty();
    }
    LintFinding finding = atDrop(change, String.join(", and ", harm));
    if (contract.engine() == TargetEngine.D1) {
      return Optional.of(finding.withFix(FIX_ON_D1));
    }
    return Optional.of(
        file.trial()
            .toolTransaction()
            .map(tool -> finding.withFix(tool.foreignKeysAdvice()))
            .orElse(finding));
  }

  /** Foreign keys follow a table that is renamed, even while they are off. */
  private Optional<LintFinding> orphans(TableAlteration change, MigrationEffects file) {
    TrialRun trial = file.trial();
    String gone = change.old().table().name();
    List<String> children = trial.orphansOf(gone);
    SourceLocation drop = change.old().dropped().orElseThrow();
    if (children.isEmpty()
        || file.steps().stream()
            .anyMatch(
                step ->
                    step.location().equals(drop) && trial.failure(step.statement()).isPresent())) {
      return Optional.empty();
    }
    String harm =
        "leaves "
            + String.join(" and ", children)
            + " referring to "
            + gone
            + ", which is gone, so no row can be added there";
    return Optional.of(atDrop(change, harm).withFix(FIX_FOR_ORPHANS));
  }

  private static boolean cascaded(TableAlteration change, TrialRun trial) {
    return change.old().dropped().filter(drop -> trial.changedRows(drop.offset())).isPresent();
  }

  private LintFinding atDrop(TableAlteration change, String harm) {
    return finding(
        change.within(change.old().dropped().orElseThrow()),
        change.name(),
        "Dropping " + change.before().name() + " to rebuild it " + harm + ".");
  }

  /**
   * Describes the rows and values that child tables, and their children, still lack at the end of
   * the file.
   */
  private static List<String> harm(TableAlteration parent, MigrationEffects file) {
    TrialRun trial = file.trial();
    Set<String> harm = new LinkedHashSet<>();
    List<String> emptied = new ArrayList<>(List.of(parent.before().name()));
    for (int i = 0; i < emptied.size(); i++) {
      for (SqlTable child : trial.tables()) {
        Optional<TableAlteration> change =
            file.alterations().stream().filter(a -> a.before().equals(child)).findFirst();
        String name = change.map(TableAlteration::name).orElse(child.name());
        for (SqlForeignKey key : child.foreignKeys()) {
          boolean deletes = key.onDelete().equals("CASCADE");
          if (!SqlToken.sameName(key.parent(), emptied.get(i))
              || !(deletes || key.onDelete().startsWith("SET"))) {
            continue;
          }
          String column = key.columns().get(key.columns().size() - 1);
          String now = change.map(a -> a.nameNow(column)).orElse(SqlToken.fold(column));
          if (trial.remains(name) && !trial.holders(child.name(), column, name).contains(now)) {
            harm.add(deletes ? "deletes the rows of " + name : "clears " + name + "." + column);
          }
          // A child whose own drop cascades gets its own finding for its children.
          if (deletes
              && !emptied.contains(child.name())
              && change.filter(a -> cascaded(a, trial)).isEmpty()) {
            emptied.add(child.name());
          }
        }
      }
    }
    return List.copyOf(harm);
  }
}
