package dev.varve.contract.spi;

import dev.varve.contract.internal.tenancy.RowSecurityUse;
import dev.varve.contract.internal.tenancy.TenantColumnRule;
import dev.varve.contract.internal.tenancy.TenantForeignKeyRule;
import dev.varve.contract.internal.tenancy.TenantIndexRule;
import dev.varve.contract.internal.trace.TracedTable;
import dev.varve.migrations.internal.SqlToken;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Finds the rules and groups that an existing project does not follow, which {@code init} turns
 * off.
 */
final class UnfollowedConventions {
  /** Rules against leaks that stay on however many tables break them. */
  private static final Set<String> ALWAYS_ON =
      Set.of("rls-missing", "policy-not-tenant", "view-bypasses-rls");

  /**
   * A rule about tenants is turned off only if several tables break it, and at least one in this
   * many. The tenant column itself is required unless most tables lack it.
   */
  private static final int ONE_TABLE_IN = 3;

  private UnfollowedConventions() {}

  /**
   * The reason for turning each off, by its id.
   *
   * @param report of a run with the proposed tenant column
   */
  static NavigableMap<String, String> in(LintReport report) {
    Map<LintRule, List<LintFinding>> open =
        report.verdicts().stream()
            .filter(TrackedFinding::isOpen)
            .map(TrackedFinding::finding)
            .collect(Collectors.groupingBy(LintFinding::rule));
    NavigableMap<String, String> reasons = new TreeMap<>();
    open.forEach(
        (rule, findings) -> {
          if (rule.group() == RuleGroup.TENANCY) {
            long breaking = findings.stream().map(LintFinding::table).distinct().count();
            long among =
                report.tables().stream().filter(table -> concerns(rule, table, report)).count();
            boolean common =
                rule instanceof TenantColumnRule
                    ? breaking * 2 > among
                    : breaking >= among || (breaking > 1 && breaking * ONE_TABLE_IN >= among);
            if (common && !ALWAYS_ON.contains(rule.id())) {
              reasons.put(
                  rule.id(),
                  "Broken by " + breaking + " of " + Math.max(among, breaking) + " tables.");
            }
          } else if (rule.isConvention() && rule.group() != RuleGroup.FILES) {
            reasons.put(rule.id(), rule.reason() + " Findings: " + findings.size() + ".");
          }
        });
    if (report.tables().stream().anyMatch(RowSecurityUse::isOn)) {
      RowSecurityUse.REPLACED_RULES.forEach(
          id ->
              reasons.put(
                  id, "The project uses row-level security, which keeps tenants apart instead."));
    }
    // The types are one house style. A project that departs from it twice will do so a third way.
    List<String> types =
        open.keySet().stream()
            .filter(rule -> rule.group() == RuleGroup.TYPES)
            .map(LintRule::id)
            .sorted()
            .toList();
    if (types.size() > 1) {
      types.forEach(reasons::remove);
      reasons.put(
          RuleGroup.TYPES.id(),
          "The project has other conventions: " + String.join(", ", types) + ".");
    }
    return reasons;
  }

  /**
   * Whether a table could break the rule. One with no index does not show how a project indexes.
   */
  private static boolean concerns(LintRule rule, TracedTable table, LintReport report) {
    ContractSettings contract = report.project().contract();
    if (rule instanceof TenantColumnRule) {
      return contract.isBusiness(table);
    } else if (contract.tenantOf(table).isEmpty()) {
      return false;
    } else if (rule instanceof TenantForeignKeyRule) {
      return report.tables().stream()
          .filter(parent -> contract.tenantOf(parent).isPresent())
          .anyMatch(
              parent ->
                  table.facts().foreignKeys().stream()
                      .anyMatch(key -> SqlToken.sameName(key.parent(), parent.name())));
    }
    return !(rule instanceof TenantIndexRule) || !table.facts().indexes().isEmpty();
  }
}
