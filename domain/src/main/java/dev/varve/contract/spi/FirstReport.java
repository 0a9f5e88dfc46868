package dev.varve.contract.spi;

import dev.varve.migrations.spi.MigrationFile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The findings of a project that has not been adopted, arranged for a person who sees them for the
 * first time. Every finding is in exactly one of the two parts.
 *
 * @param listed a migration that fails, then data loss and leaks, then the rest; each newest first
 * @param folded for each rule, newest first, the conventions that the project does not follow and
 *     the warnings about migrations that have probably shipped
 */
public record FirstReport(List<LintFinding> listed, List<List<LintFinding>> folded) {
  /** Arranges the findings, which come in the order of their files and lines. */
  public static FirstReport of(LintReport report, List<LintFinding> findings) {
    MigrationProject project = report.project();
    Map<String, Integer> age = new HashMap<>();
    project
        .migrations()
        .forEach(migration -> age.put(migration.name(), project.migrations().size() - age.size()));
    Set<String> recent = recentFiles(project);
    List<LintFinding> listed = new ArrayList<>();
    Map<LintRule, List<LintFinding>> folded = new LinkedHashMap<>();
    for (LintFinding finding :
        findings.stream()
            .sorted(Comparator.comparing(one -> age.getOrDefault(one.location().file(), 0)))
            .toList()) {
      LintRule rule = finding.rule();
      boolean oldWarning =
          rule.group() == RuleGroup.SAFETY
              && !finding.isError()
              && !recent.contains(finding.location().file());
      if (rule.isConvention() || oldWarning) {
        folded.computeIfAbsent(rule, first -> new ArrayList<>()).add(finding);
      } else {
        listed.add(finding);
      }
    }
    listed.sort(
        Comparator.comparing((LintFinding one) -> !one.equals(report.failure()))
            .thenComparing(one -> !isLossOrLeak(one)));
    return new FirstReport(listed, List.copyOf(folded.values()));
  }

  private static boolean isLossOrLeak(LintFinding finding) {
    RuleGroup group = finding.rule().group();
    return finding.isError() && (group == RuleGroup.SAFETY || group == RuleGroup.TENANCY);
  }

  /** The migrations that may not have shipped: those that the base lacks, or else the last. */
  private static Set<String> recentFiles(MigrationProject project) {
    List<MigrationFile> all = project.migrations();
    MigrationProject.BaseBranch base = project.base();
    return (base == null
            ? all.stream().skip(Math.max(0, all.size() - 1))
            : all.stream().filter(file -> !base.has(file)))
        .map(MigrationFile::name)
        .collect(Collectors.toSet());
  }
}
