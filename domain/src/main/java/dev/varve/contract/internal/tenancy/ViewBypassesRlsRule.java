package dev.varve.contract.internal.tenancy;

import dev.varve.contract.internal.rule.IsolationRule;
import dev.varve.contract.internal.rule.TableViolation;
import dev.varve.contract.internal.trace.DatabaseObject;
import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.internal.trace.TracedTable;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.SqlPolicy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Lint rule {@code view-bypasses-rls}: reports a view that reads a table with row-level security
 * under its owner's rights instead of its caller's.
 */
public final class ViewBypassesRlsRule extends IsolationRule {
  public ViewBypassesRlsRule() {
    super(
        "view-bypasses-rls",
        LintSeverity.ERROR,
        "A view runs as its owner, who is usually exempt from policies, and a materialized view has none.",
        "Create the view WITH (security_invoker = true), which needs PostgreSQL 15.");
  }

  @Override
  public List<TableViolation> check(
      TracedTable table, MigratedDatabase database, ContractSettings contract) {
    if (!table.facts().rowSecurity().enabled()) {
      return List.of();
    }
    List<TableViolation> violations = new ArrayList<>();
    for (DatabaseObject view : database.objects().all()) {
      if (view.isView()
          && !view.usesCallersRights()
          && firstProtected(view, database, contract).equals(Optional.of(table))) {
        boolean stored = !view.kind().equals("view");
        violations.add(
            new TableViolation(
                TablePart.view(view),
                List.of(SqlToken.fold(view.name())),
                stored
                    ? "Materialized view "
                        + view.name()
                        + " holds rows of "
                        + table.name()
                        + ", and its policies do not apply to them."
                    : "View "
                        + view.name()
                        + " reads "
                        + table.name()
                        + " as the view's owner, so the caller's policies do not apply.",
                stored
                    ? "Use a plain view with security_invoker, or keep tenants' roles from reading it and waive this."
                    : fix()));
      }
    }
    return violations;
  }

  /** A view of several protected tables is reported once, with the first of them. */
  private static Optional<TracedTable> firstProtected(
      DatabaseObject view, MigratedDatabase database, ContractSettings contract) {
    Set<String> read = new HashSet<>(view.reads());
    // Through another view, a plain view gets that view's rights. A materialized one keeps what it
    // gets.
    boolean more = !view.kind().equals("view");
    while (more) {
      more =
          read.addAll(
              database.objects().all().stream()
                  .filter(other -> other.isView() && read.contains(other.id()))
                  .flatMap(other -> other.reads().stream())
                  .toList());
    }
    return database.schema().tables().stream()
        .filter(table -> read.contains(Long.toString(table.facts().identity().id())))
        .filter(
            table ->
                table.facts().rowSecurity().enabled()
                    && contract.isBusiness(table)
                    && !isReadByAll(table))
        .min(Comparator.comparing(TracedTable::name));
  }

  /** A view hides nothing if everyone may read every row anyway. */
  private static boolean isReadByAll(TracedTable table) {
    List<SqlPolicy> policies = table.facts().rowSecurity().policies();
    return policies.stream().allMatch(SqlPolicy::permissive)
        && policies.stream()
            .anyMatch(
                policy ->
                    "true".equals(policy.usingSql())
                        && policy.roles().contains("public")
                        && Set.of("ALL", "SELECT").contains(policy.command()));
  }
}
