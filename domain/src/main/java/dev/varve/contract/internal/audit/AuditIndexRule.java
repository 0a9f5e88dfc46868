package dev.varve.contract.internal.audit;

import dev.varve.contract.internal.rule.TableRule;
import dev.varve.contract.internal.rule.TableViolation;
import dev.varve.contract.internal.trace.IndexText;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.internal.trace.TracedTable;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.SqlIndex;
import java.util.List;
import java.util.Optional;

/**
 * Lint rule {@code audit-index}: an audit table must have an index on the tenant column and {@code
 * event_at}.
 */
public final class AuditIndexRule extends TableRule {
  public AuditIndexRule() {
    super(
        "audit-index",
        RuleGroup.AUDIT,
        LintSeverity.ERROR,
        "Reading, verifying and expiring an audit table all go by tenant and time.",
        "Create idx_<table>_tenant_time on the tenant column and event_at.");
  }

  /** The name of the index that an audit table must have. */
  public static String nameFor(TracedTable table) {
    return "idx_" + table.key() + "_tenant_time";
  }

  @Override
  public List<TableViolation> check(TableEdit edit, ContractSettings contract) {
    TracedTable table = edit.table();
    List<String> terms = List.of(SqlToken.fold(contract.tenantColumn()), "event_at");
    if (!table.isAudit() || terms.stream().anyMatch(column -> table.column(column).isEmpty())) {
      return List.of();
    }
    String name = nameFor(table);
    Optional<SqlIndex> index =
        table.facts().indexes().stream().filter(i -> SqlToken.sameName(i.name(), name)).findFirst();
    if (index
        .filter(i -> IndexText.terms(i).equals(terms) && i.whereSql() == null && !i.unique())
        .isPresent()) {
      return List.of();
    }
    String columns = "(" + contract.tenantColumn() + ", event_at)";
    String message =
        index.isPresent()
            ? "Index " + name + " is not a plain index of every row on " + columns + "."
            : "Audit table " + table.name() + " has no index " + name + ".";
    String fix = "CREATE INDEX " + name + " ON " + table.name() + " " + columns + ";";
    TablePart part =
        index.isPresent() || edit.before() != null ? TablePart.index(name) : TablePart.TABLE;
    return List.of(new TableViolation(part, List.of(name), message, fix));
  }
}
