package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.AlterationRule;
import dev.varve.contract.internal.trace.TableAlteration;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trace.TrialRun;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.ports.spi.sql.SqlColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Lint rule {@code drop-column}: reports a column whose values are lost, by a drop or by a rebuild
 * that omits it.
 */
public final class DropColumnRule extends AlterationRule {
  public DropColumnRule() {
    super(
        "drop-column",
        LintSeverity.ERROR,
        "Its values are gone for good, and code that still reads the column fails.",
        "Stop using it in one release, and drop it in a later one with: -- varve:allow drop-column: <why>");
  }

  @Override
  protected Stream<LintFinding> check(TableAlteration change, TableEdit successor, TrialRun trial) {
    Set<SqlColumn> kept =
        change.columns().stream()
            .flatMap(column -> change.was(column).stream())
            .collect(Collectors.toSet());
    List<LintFinding> findings = new ArrayList<>();
    for (SqlColumn column : change.before().columns()) {
      Optional<SourceLocation> dropped = change.old().droppedColumn(column.name());
      String name = "Column " + change.name() + "." + column.name();
      if (!kept.contains(column)) {
        String what =
            dropped.isPresent() || !change.isRebuild()
                ? " is dropped, with its values."
                : " is not in the rebuilt table, so its values are lost.";
        findings.add(
            finding(
                dropped.orElseGet(() -> change.within(successor.touches().get(0))),
                change.name(),
                name + what));
      } else if (dropped.isPresent()
          && column.generatedSql() == null
          && !change.old().savesColumn(column.name())) {
        findings.add(
            finding(
                dropped.get(),
                change.name(),
                name + " is dropped and added again, without its values."));
      }
    }
    return findings.stream();
  }
}
