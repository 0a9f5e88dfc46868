package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.ChangeRule;
import dev.varve.contract.internal.trace.ExecutedStatement;
import dev.varve.contract.internal.trace.MigrationEffects;
import dev.varve.contract.internal.trace.TableAlteration;
import dev.varve.contract.internal.trial.RowLosses;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.SqlPart;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Lint rule {@code delete-rows}: reports a table whose marked rows are gone, where no condition
 * chose them. Drops and truncations are left to {@link DropTableRule}.
 */
public final class DeleteRowsRule extends ChangeRule {
  public DeleteRowsRule() {
    super(
        "delete-rows",
        RuleGroup.SAFETY,
        LintSeverity.ERROR,
        "The rows are gone for good.",
        "Choose the rows with a WHERE, or copy them first. If none is needed, say so: -- varve:allow delete-rows: <why>");
  }

  @Override
  public List<LintFinding> check(MigrationEffects file, ContractSettings contract) {
    List<LintFinding> findings = new ArrayList<>();
    for (RowLosses.Deletion deletion : file.trial().losses().deletions()) {
      ExecutedStatement step = file.stepOf(deletion.statement()).orElse(null);
      if (step != null && !deletion.kept() && !isReportedElsewhere(deletion.table(), step, file)) {
        String table = deletion.table().name();
        String message =
            step.statement().first().is("DROP")
                ? "This drop cascades, and deletes the rows of " + table + "."
                : "This deletes every row of "
                    + table
                    + (deletion.cascaded().isEmpty()
                        ? "."
                        : ", and with them rows of "
                            + String.join(", ", deletion.cascaded())
                            + ".");
        findings.add(finding(step.location(), table, message));
      }
    }
    for (ExecutedStatement step : file.steps()) {
      emptiedPartition(step, file)
          .ifPresent(
              name ->
                  findings.add(
                      finding(
                          step.location(),
                          name,
                          "This deletes every row of partition " + name + ".")));
    }
    return findings;
  }

  private static boolean isReportedElsewhere(
      SqlTable table, ExecutedStatement step, MigrationEffects file) {
    Optional<TableAlteration> change = file.alterationOf(table);
    boolean inRebuild =
        step.statement().first().is("DROP")
            && file.alterations().stream()
                .anyMatch(other -> other.isRebuild() && other.old().equals(step.subject()));
    return inRebuild
        || change.filter(found -> found.successor() == null).isPresent()
        || step.changes().stream()
            .anyMatch(
                each ->
                    table.equals(each.edit().before()) && DropTableRule.isTruncated(step, each));
  }

  /** A partitioned table has marked rows in at most two of its partitions. */
  private static Optional<String> emptiedPartition(ExecutedStatement step, MigrationEffects file) {
    if (!step.statement().first().is("DELETE") || step.subject() != null) {
      return Optional.empty();
    }
    SqlTokens tokens = step.statement().opening();
    String name = tokens.get(tokens.lastOfName(tokens.hasAt(2, "ONLY") ? 3 : 2)).value();
    return file.schema().tables().stream()
        .filter(
            table ->
                tokens.find("WHERE") < 0
                    && file.edits().stream()
                        .noneMatch(edit -> edit.table().equals(table) && edit.before() == null))
        .flatMap(table -> table.facts().identity().parts(SqlPart.Kind.PARTITION).stream())
        .map(SqlPart::name)
        .filter(partition -> SqlToken.sameName(partition, name))
        .findFirst();
  }
}
