package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.AlterationRule;
import dev.varve.contract.internal.trace.TableAlteration;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.internal.trace.TrialRun;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.SqlColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Lint rule {@code rename}: warns when a table or a column is renamed, since running code uses the
 * old name.
 */
public final class RenameRule extends AlterationRule {
  public RenameRule() {
    super(
        "rename",
        LintSeverity.WARNING,
        "Code that is still running uses the old name.",
        "Add the new name beside the old, move the code over, and remove the old one later.");
  }

  @Override
  protected Stream<LintFinding> check(TableAlteration change, TableEdit successor, TrialRun trial) {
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
    return findings.stream();
  }
}
