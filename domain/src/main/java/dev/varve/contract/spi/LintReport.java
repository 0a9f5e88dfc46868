package dev.varve.contract.spi;

import dev.varve.contract.internal.tenancy.TenantColumnRule;
import dev.varve.contract.internal.trace.TracedTable;
import dev.varve.contract.internal.waivers.WaiverRule;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.tenancy.internal.RetentionClass;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The result of linting a folder of migrations.
 *
 * @param baseline how many migrations, from the first, need not conform
 * @param ran how many ran
 * @param failure why the next migration failed to run. No setting hides this finding, since the
 *     rest went unchecked.
 * @param tables as the last migration left them
 * @param auditClasses for each file that makes audit tables, their retention classes
 * @param assumedRoles the roles that the migrations use, and that nothing had created
 */
public record LintReport(
    MigrationProject project,
    int baseline,
    int ran,
    @Nullable LintFinding failure,
    List<TrackedFinding> verdicts,
    List<TracedTable> tables,
    Map<String, Set<RetentionClass>> auditClasses,
    List<String> assumedRoles) {

  /**
   * The errors and warnings that are not waived, fixed or excused by the baseline, by file and
   * line.
   */
  public List<LintFinding> findings() {
    Set<String> excused = baselineFiles();
    List<LintFinding> findings =
        verdicts.stream()
            .filter(
                trackedFinding ->
                    trackedFinding.isOpen()
                        && !(excused.contains(trackedFinding.file())
                            && trackedFinding.finding().rule().isWaivable()))
            .filter(
                trackedFinding ->
                    !(excused.contains(trackedFinding.file())
                        && trackedFinding.finding().rule() instanceof WaiverRule))
            .map(TrackedFinding::finding)
            .collect(Collectors.toCollection(ArrayList::new));
    if (failure != null) {
      findings.add(failure);
    }
    Map<String, Integer> order = new HashMap<>();
    project.migrations().forEach(migration -> order.put(migration.name(), order.size()));
    findings.sort(
        Comparator.comparing(
                (LintFinding f) -> order.getOrDefault(f.location().file(), order.size()))
            .thenComparing(f -> f.location().file())
            .thenComparing(f -> f.location().line())
            .thenComparing(f -> f.location().offset()));
    return !project.contract().written() && hasNoTenants()
        ? mergeTenantColumnFindings(findings)
        : findings;
  }

  /**
   * The findings in the migrations that the base branch lacks. Those that would otherwise let a
   * change pass unchecked are kept too: a failure to run, an edit, and a moved baseline.
   */
  public List<LintFinding> newFindings() {
    MigrationProject.BaseBranch base = Objects.requireNonNull(project.base());
    Set<String> old =
        Stream.concat(
                project.migrations().stream().filter(base::has).map(MigrationFile::name),
                base.merged().passedOver().stream())
            .collect(Collectors.toSet());
    return findings().stream()
        .filter(
            finding ->
                !old.contains(finding.location().file())
                    || !finding.rule().canDisable()
                    || finding.equals(failure))
        .toList();
  }

  Set<String> baselineFiles() {
    return project.migrations().stream()
        .limit(baseline)
        .map(MigrationFile::name)
        .collect(Collectors.toSet());
  }

  private boolean hasNoTenants() {
    return tables.stream().allMatch(table -> project.contract().tenantOf(table).isEmpty());
  }

  private List<LintFinding> mergeTenantColumnFindings(List<LintFinding> findings) {
    List<LintFinding> missing =
        findings.stream().filter(finding -> finding.rule() instanceof TenantColumnRule).toList();
    if (missing.isEmpty()) {
      return findings;
    }
    LintFinding first = missing.get(0);
    String others = missing.size() == 1 ? "" : " and " + (missing.size() - 1) + " more";
    String fix =
        TenantColumnGuess.among(tables)
                .map(
                    guess ->
                        "If "
                            + guess.column()
                            + " names the tenant, set tenant_column = \""
                            + guess.column()
                            + "\" in varve.toml. ")
                .orElse("")
            + "If the database has one tenant, turn the group off with disable = [\"tenancy\"] in varve.toml.";
    String message =
        "No table has a "
            + project.contract().tenantColumn()
            + " column: "
            + first.table()
            + others
            + " cannot keep tenants apart.";
    List<LintFinding> rest = new ArrayList<>(findings);
    rest.set(
        findings.indexOf(first),
        new LintFinding(first.rule(), first.location(), first.table(), message, fix));
    rest.removeIf(
        finding ->
            finding.rule() instanceof TenantColumnRule && !finding.message().equals(message));
    return rest;
  }
}
