package dev.varve.contract.internal;

import dev.varve.contract.internal.audit.Retention;
import dev.varve.contract.internal.files.Project;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.tenancy.TenantColumn;
import dev.varve.contract.internal.trace.Table;
import dev.varve.contract.internal.waivers.WaiverRule;
import dev.varve.migrations.internal.Migration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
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
 */
public record Report(
    Project project,
    int baseline,
    int ran,
    @Nullable Finding failure,
    List<Verdict> verdicts,
    List<Table> tables,
    Map<String, Set<Retention>> auditClasses) {

  /**
   * The errors and warnings that are not waived, fixed or excused by the baseline, by file and
   * line.
   */
  public List<Finding> findings() {
    Set<String> excused = baselineFiles();
    List<Finding> findings =
        verdicts.stream()
            .filter(
                verdict ->
                    verdict.isLive()
                        && !(excused.contains(verdict.file())
                            && verdict.finding().rule().isWaivable()))
            .filter(
                verdict ->
                    !(excused.contains(verdict.file())
                        && verdict.finding().rule() instanceof WaiverRule))
            .map(Verdict::finding)
            .collect(Collectors.toCollection(ArrayList::new));
    if (failure != null) {
      findings.add(failure);
    }
    Map<String, Integer> order = new HashMap<>();
    project.migrations().forEach(migration -> order.put(migration.name(), order.size()));
    findings.sort(
        Comparator.comparing((Finding f) -> order.getOrDefault(f.place().file(), order.size()))
            .thenComparing(f -> f.place().file())
            .thenComparing(f -> f.place().line())
            .thenComparing(f -> f.place().offset()));
    return !project.contract().written() && hasNoTenants() ? sayOnce(findings) : findings;
  }

  Set<String> baselineFiles() {
    return project.migrations().stream()
        .limit(baseline)
        .map(Migration::name)
        .collect(Collectors.toSet());
  }

  private boolean hasNoTenants() {
    return tables.stream().allMatch(table -> project.contract().tenantOf(table).isEmpty());
  }

  private List<Finding> sayOnce(List<Finding> findings) {
    List<Finding> missing =
        findings.stream().filter(finding -> finding.rule() instanceof TenantColumn).toList();
    if (missing.isEmpty()) {
      return findings;
    }
    Finding first = missing.get(0);
    String others = missing.size() == 1 ? "" : " and " + (missing.size() - 1) + " more";
    String fix =
        TenantGuess.among(tables)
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
    List<Finding> rest = new ArrayList<>(findings);
    rest.set(
        findings.indexOf(first),
        new Finding(first.rule(), first.place(), first.table(), message, fix));
    rest.removeIf(
        finding -> finding.rule() instanceof TenantColumn && !finding.message().equals(message));
    return rest;
  }
}
