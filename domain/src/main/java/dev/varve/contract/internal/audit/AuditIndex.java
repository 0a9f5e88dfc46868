package dev.varve.contract.internal.audit;

import dev.varve.contract.internal.rule.Contract;
import dev.varve.contract.internal.rule.Fault;
import dev.varve.contract.internal.rule.Group;
import dev.varve.contract.internal.rule.Severity;
import dev.varve.contract.internal.rule.TableRule;
import dev.varve.contract.internal.trace.Edit;
import dev.varve.contract.internal.trace.Indexes;
import dev.varve.contract.internal.trace.Part;
import dev.varve.contract.internal.trace.Table;
import dev.varve.migrations.internal.Token;
import dev.varve.ports.internal.sql.SqlIndex;
import java.util.List;
import java.util.Optional;

/**
 * Lint rule {@code audit-index}: an audit table must have an index on the tenant column and {@code
 * event_at}.
 */
public final class AuditIndex extends TableRule {
  public AuditIndex() {
    super(
        "audit-index",
        Group.AUDIT,
        Severity.ERROR,
        "Reading, verifying and expiring an audit table all go by tenant and time.",
        "Create idx_<table>_tenant_time on the tenant column and event_at.");
  }

  /** The name of the index that an audit table must have. */
  public static String nameFor(Table table) {
    return "idx_" + table.key() + "_tenant_time";
  }

  @Override
  public List<Fault> check(Edit edit, Contract contract) {
    Table table = edit.table();
    List<String> terms = List.of(Token.fold(contract.tenantColumn()), "event_at");
    if (!table.isAudit() || terms.stream().anyMatch(column -> table.column(column).isEmpty())) {
      return List.of();
    }
    String name = nameFor(table);
    Optional<SqlIndex> index =
        table.facts().indexes().stream().filter(i -> Token.sameName(i.name(), name)).findFirst();
    if (index
        .filter(i -> Indexes.terms(i).equals(terms) && i.whereSql() == null && !i.unique())
        .isPresent()) {
      return List.of();
    }
    String columns = "(" + contract.tenantColumn() + ", event_at)";
    String message =
        index.isPresent()
            ? "Index " + name + " is not a plain index of every row on " + columns + "."
            : "Audit table " + table.name() + " has no index " + name + ".";
    String fix = "CREATE INDEX " + name + " ON " + table.name() + " " + columns + ";";
    Part part = index.isPresent() || edit.before() != null ? Part.index(name) : Part.TABLE;
    return List.of(new Fault(part, List.of(name), message, fix));
  }
}
