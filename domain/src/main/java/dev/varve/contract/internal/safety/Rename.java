package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.AlterationRule;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.rule.Severity;
import dev.varve.contract.internal.trace.Alteration;
import dev.varve.contract.internal.trace.Column;
import dev.varve.contract.internal.trace.Edit;
import dev.varve.contract.internal.trace.Part;
import dev.varve.contract.internal.trace.Place;
import dev.varve.contract.internal.trace.Trial;
import dev.varve.migrations.internal.Token;
import dev.varve.ports.internal.sql.SqlColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Lint rule {@code rename}: warns when a table or a column is renamed, since running code uses the
 * old name.
 */
public final class Rename extends AlterationRule {
  public Rename() {
    super(
        "rename",
        Severity.WARNING,
        "Code that is still running uses the old name.",
        "Add the new name beside the old, move the code over, and remove the old one later.");
  }

  @Override
  protected Stream<Finding> check(Alteration change, Edit heir, Trial trial) {
    List<Finding> findings = new ArrayList<>();
    String was = change.before().name();
    if (!Token.sameName(was, change.name())) {
      Place place = change.within(heir.renamed().orElseGet(() -> heir.place(Part.TABLE)));
      findings.add(finding(place, was, "Table " + was + " is renamed to " + change.name() + "."));
    }
    for (Column column : change.columns()) {
      if (change.formerNames().containsKey(column.key())) {
        String former = change.was(column).map(SqlColumn::name).orElseThrow();
        String message = "Column " + was + "." + former + " is renamed to " + column.name() + ".";
        findings.add(finding(change.place(Part.column(column.name())), change.name(), message));
      }
    }
    return findings.stream();
  }
}
