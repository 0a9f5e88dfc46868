package dev.varve.contract.internal.checklist;

import dev.varve.contract.internal.safety.NotNullWithoutDefaultRule;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintReport;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.RuleGroup;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.tenancy.internal.RetentionClass;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The migrations that a pull request adds, and what lint says of them. */
final class AddedMigrations {
  private final LintReport report;
  private final List<MigrationFile> added;
  private final List<LintFinding> errors;

  /**
   * With no base branch to compare with, the added migrations are those from the first that {@code
   * naming} mentions to the folder's last.
   */
  AddedMigrations(LintReport report, String naming) {
    this.report = report;
    List<MigrationFile> all = report.project().migrations();
    MigrationProject.BaseBranch base = report.project().base();
    if (base == null) {
      int first =
          IntStream.range(0, all.size())
              .filter(i -> naming.contains(all.get(i).name()))
              .findFirst()
              .orElse(all.size() - 1);
      added = all.subList(Math.max(0, first), all.size());
    } else {
      added = all.stream().filter(migration -> !base.has(migration)).toList();
    }
    // For a file that is not new, only errors that cannot be waived, or a failure to run, count.
    errors =
        report.findings().stream()
            .filter(LintFinding::isError)
            .filter(
                f ->
                    adds(f.location().file())
                        || !f.rule().isWaivable()
                        || f.equals(report.failure()))
            .toList();
  }

  List<MigrationFile> added() {
    return added;
  }

  private boolean adds(String file) {
    return added.stream().anyMatch(migration -> migration.name().equals(file));
  }

  List<LintFinding> errors(ChecklistTopic topic) {
    return errors.stream().filter(finding -> ChecklistTopic.of(finding) == topic).toList();
  }

  boolean makesAuditTable() {
    return added.stream()
        .anyMatch(migration -> report.auditClasses().containsKey(migration.name()));
  }

  Set<RetentionClass> classes() {
    Set<RetentionClass> classes = EnumSet.noneOf(RetentionClass.class);
    added.forEach(
        migration ->
            classes.addAll(report.auditClasses().getOrDefault(migration.name(), Set.of())));
    return classes;
  }

  /** Whether the added migrations lose data, even if that finding is waived. */
  boolean isDestructive() {
    return report.verdicts().stream()
        .filter(trackedFinding -> adds(trackedFinding.file()))
        .map(trackedFinding -> trackedFinding.finding().rule())
        .anyMatch(
            rule ->
                rule.group() == RuleGroup.SAFETY
                    && rule.severity() == LintSeverity.ERROR
                    && !(rule instanceof NotNullWithoutDefaultRule));
  }
}
