package dev.varve.contract.internal.tenancy;

import dev.varve.contract.internal.rule.IsolationRule;
import dev.varve.contract.internal.rule.TableViolation;
import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.internal.trace.TracedTable;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.SqlPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Lint rule {@code policy-not-tenant}: reports a permissive policy that lets a session reach other
 * tenants' rows. Permissive policies add up, so one such policy opens the table.
 */
public final class PolicyNotTenantRule extends IsolationRule {
  /** Roles that are meant to see every tenant, by their usual names. */
  private static final String OPERATOR =
      "(?:postgres|service_role|(?:\\w+_)?(?:admin|superuser|migrator))";

  private static final Pattern OPERATOR_ROLE = Pattern.compile(OPERATOR);
  private static final Pattern OPERATOR_TEST =
      Pattern.compile("(?is)(?!.*\\bOR\\b).* = '(?:postgres|service_role)'::\\w+\\)*");
  private static final List<String> COMMANDS = List.of("SELECT", "INSERT", "UPDATE", "DELETE");

  public PolicyNotTenantRule() {
    super(
        "policy-not-tenant",
        LintSeverity.ERROR,
        "A row passes if any one permissive policy allows it, so a policy that ignores the tenant opens the table to other tenants.",
        "Compare the tenant column with the session's tenant in the policy, or add a restrictive policy that does.");
  }

  @Override
  public List<TableViolation> check(
      TracedTable table, MigratedDatabase database, ContractSettings contract) {
    TracedColumn tenant = contract.tenantOf(table).orElse(null);
    if (tenant == null) {
      return List.of();
    }
    TenantConditions conditions = new TenantConditions(tenant, database);
    List<SqlPolicy> policies = table.facts().rowSecurity().policies();
    List<TableViolation> violations = new ArrayList<>();
    for (SqlPolicy policy : policies) {
      if (!policy.permissive()
          || policy.roles().stream().allMatch(OPERATOR_ROLE.asMatchPredicate())) {
        continue;
      }
      boolean reads = isOpen(policy, "INSERT"::equals, SqlPolicy::usingSql, policies, conditions);
      boolean writes =
          isOpen(
              policy,
              Set.of("SELECT", "DELETE")::contains,
              PolicyNotTenantRule::writeCondition,
              policies,
              conditions);
      if (reads || writes) {
        String message =
            "Policy "
                + policy.name()
                + " on "
                + table.name()
                + " does not confine the rows that it "
                + (reads ? "reaches" : "lets a session write")
                + " by "
                + tenant.name()
                + ".";
        violations.add(
            new TableViolation(
                TablePart.policy(policy), List.of(SqlToken.fold(policy.name())), message, fix()));
      }
    }
    return violations;
  }

  /**
   * Whether a condition of a policy ignores the tenant in a command that no restrictive policy
   * confines.
   */
  private static boolean isOpen(
      SqlPolicy policy,
      Predicate<String> ignoresCondition,
      Function<SqlPolicy, @Nullable String> conditionOf,
      List<SqlPolicy> all,
      TenantConditions conditions) {
    Predicate<SqlPolicy> confines =
        each ->
            Optional.ofNullable(conditionOf.apply(each)).filter(conditions::confines).isPresent();
    String condition = conditionOf.apply(policy);
    return condition != null
        && !OPERATOR_TEST.matcher(condition).matches()
        && !confines.test(policy)
        && COMMANDS.stream()
            .filter(command -> covers(policy, command) && !ignoresCondition.test(command))
            .anyMatch(
                command ->
                    all.stream()
                        .filter(other -> restricts(other, policy, command))
                        .noneMatch(confines));
  }

  private static @Nullable String writeCondition(SqlPolicy policy) {
    return policy.checkSql() != null ? policy.checkSql() : policy.usingSql();
  }

  private static boolean covers(SqlPolicy policy, String command) {
    return policy.command().equals("ALL") || policy.command().equals(command);
  }

  private static boolean restricts(SqlPolicy other, SqlPolicy policy, String command) {
    return !other.permissive()
        && covers(other, command)
        && (other.roles().contains("public") || other.roles().containsAll(policy.roles()));
  }
}
