package dev.varve.contract.internal.checklist;

import dev.varve.contract.internal.Report;
import dev.varve.contract.internal.audit.Retention;
import dev.varve.contract.internal.files.Project;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.rule.Group;
import dev.varve.contract.internal.rule.Severity;
import dev.varve.contract.internal.safety.NotNullWithoutDefault;
import dev.varve.migrations.internal.Migration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The migrations that a pull request adds, and what lint says of them. */
final class Submission {
  private final Report report;
  private final List<Migration> added;
  private final List<Finding> errors;

  /**
   * With no base branch to compare with, the added migrations are those from the first that {@code
   * naming} mentions to the folder's last.
   */
  Submission(Report report, String naming) {
    this.report = report;
    List<Migration> all = report.project().migrations();
    Project.Base base = report.project().base();
    if (base == null) {
      int first =
          IntStream.range(0, all.size())
              .filter(i -> naming.contains(all.get(i).name()))
              .findFirst()
              .orElse(all.size() - 1);
      added = all.subList(Math.max(0, first), all.size());
    } else {
      Set<String> merged =
          base.merged().migrations().stream().map(Migration::name).collect(Collectors.toSet());
      added = all.stream().filter(migration -> !merged.contains(migration.name())).toList();
    }
    // For a file that is not new, only errors that cannot be waived, or a failure to run, count.
    errors =
        report.findings().stream()
            .filter(Finding::isError)
            .filter(
                f -> adds(f.place().file()) || !f.rule().isWaivable() || f.equals(report.failure()))
            .toList();
  }

  List<Migration> added() {
    return added;
  }

  private boolean adds(String file) {
    return added.stream().anyMatch(migration -> migration.name().equals(file));
  }

  List<Finding> errors(Topic topic) {
    return errors.stream().filter(finding -> Topic.of(finding) == topic).toList();
  }

  boolean makesAuditTable() {
    return added.stream()
        .anyMatch(migration -> report.auditClasses().containsKey(migration.name()));
  }

  Set<Retention> classes() {
    Set<Retention> classes = EnumSet.noneOf(Retention.class);
    added.forEach(
        migration ->
            classes.addAll(report.auditClasses().getOrDefault(migration.name(), Set.of())));
    return classes;
  }

  /** Whether the added migrations lose data, even if that finding is waived. */
  boolean isDestructive() {
    return report.verdicts().stream()
        .filter(verdict -> adds(verdict.file()))
        .map(verdict -> verdict.finding().rule())
        .anyMatch(
            rule ->
                rule.group() == Group.SAFETY
                    && rule.severity() == Severity.ERROR
                    && !(rule instanceof NotNullWithoutDefault));
  }
}
