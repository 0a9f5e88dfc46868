package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.ChangeRule;
import dev.varve.contract.internal.trace.DatabaseObject;
import dev.varve.contract.internal.trace.MigrationEffects;
import dev.varve.contract.internal.trace.TableAlteration;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.internal.trace.TracedObjects;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.SqlColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Lint rule {@code rename}: warns when a table, a column, an enum value or another object is
 * renamed, or its values move elsewhere, since running code uses the old name.
 */
public final class RenameRule extends ChangeRule {
  private static final String MOVED = " is dropped, and what it held is now in ";

  public RenameRule() {
    super(
        "rename",
        RuleGroup.SAFETY,
        LintSeverity.WARNING,
        "Code that is still running uses the old name.",
        "Add the new name beside the old, move the code over, and remove the old one later.");
  }

  /** A drop whose values are first copied is reported here, and its waiver still counts. */
  @Override
  public boolean isWaivedBy(String ruleId, String message) {
    return super.isWaivedBy(ruleId, message)
        || (message.contains(MOVED) && Set.of("drop-table", "drop-column").contains(ruleId));
  }

  @Override
  public List<LintFinding> check(MigrationEffects file, ContractSettings contract) {
    List<LintFinding> findings = new ArrayList<>();
    for (TableAlteration change : file.alterations()) {
      TableEdit successor = change.successor();
      if (successor == null) {
        file.trial()
            .rowsMovedTo(change.before())
            .ifPresent(
                place ->
                    findings.add(
                        finding(
                            change.old().dropped().orElseThrow(),
                            change.name(),
                            "Table " + change.name() + MOVED + place + ".")));
      } else {
        findings.addAll(renames(change, successor));
        for (SqlColumn column : change.missingColumns()) {
          file.trial()
              .valuesMovedTo(change.before(), column.name())
              .ifPresent(
                  place ->
                      findings.add(
                          finding(
                              change.dropOf(column),
                              change.name(),
                              "Column "
                                  + change.name()
                                  + "."
                                  + column.name()
                                  + MOVED
                                  + place
                                  + ".")));
        }
      }
    }
    for (TracedObjects.ObjectChange change : file.objectChanges()) {
      DatabaseObject now = change.now();
      // The values of a renamed enum have new full names, and the same labels.
      if (now != null
          && !now.name().equals(change.was().name())
          && !(now.kind().equals("enum value") && now.shape().equals(change.was().shape()))) {
        findings.add(
            finding(
                change.location(),
                null,
                "The " + change.was().title() + " is renamed to " + now.name() + "."));
      }
    }
    return findings;
  }

  private List<LintFinding> renames(TableAlteration change, TableEdit successor) {
    List<LintFinding> findings = new ArrayList<>();
    String was = change.before().name();
    if (!SqlToken.sameName(was, change.name())) {
      SourceLocation location =
          change.within(successor.renamed().orElseGet(() -> successor.location(TablePart.TABLE)));
      findings.add(
          finding(location, was, "Table " + was + " is renamed to " + change.name() + "."));
    }
    for (TracedColumn column : change.columns()) {
      if (change.formerNames().containsKey(column.key())) {
        String former = change.was(column).map(SqlColumn::name).orElseThrow();
        String message = "Column " + was + "." + former + " is renamed to " + column.name() + ".";
        findings.add(
            finding(change.location(TablePart.column(column.name())), change.name(), message));
      }
    }
    return findings;
  }
}
