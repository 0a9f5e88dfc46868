package dev.varve.contract.internal.audit;

import dev.varve.contract.internal.rule.TableRule;
import dev.varve.contract.internal.rule.TableViolation;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.internal.trace.TracedTable;
import dev.varve.contract.internal.trace.TypeKind;
import dev.varve.contract.internal.types.JsonCheckRule;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import dev.varve.contract.spi.TargetEngine;
import dev.varve.migrations.internal.SqlToken;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Lint rule {@code audit-columns}: an audit table must start with the seven standard columns, in
 * order, with the right types and constraints.
 */
public final class AuditColumnsRule extends TableRule {
  public AuditColumnsRule() {
    super(
        "audit-columns",
        RuleGroup.AUDIT,
        LintSeverity.ERROR,
        "One shape for every audit table lets one tool verify all their hash chains.",
        "Start the table with audit_id, the tenant column, event_at, actor_did, event_type, payload_json and prev_audit_hash, all NOT NULL.");
  }

  /** The columns that an audit table starts with. */
  static List<String> names(String tenantColumn) {
    return List.of(
        "audit_id",
        tenantColumn,
        "event_at",
        "actor_did",
        "event_type",
        "payload_json",
        "prev_audit_hash");
  }

  @Override
  public List<TableViolation> check(TableEdit edit, ContractSettings contract) {
    TracedTable table = edit.table();
    if (!table.isAudit()) {
      return List.of();
    }
    List<String> names = names(SqlToken.fold(contract.tenantColumn()));
    Map<String, String> problems = new LinkedHashMap<>();
    for (String name : names) {
      String problem =
          table.column(name).map(column -> problem(column, contract)).orElse("is missing");
      if (!problem.isEmpty()) {
        problems.put(name, name + " " + problem);
      }
    }
    List<String> present = names.stream().filter(name -> table.column(name).isPresent()).toList();
    for (int i = 0; i < present.size(); i++) {
      if (!table.columns().get(i).key().equals(present.get(i))) {
        problems.putIfAbsent(
            present.get(i), present.get(i) + " must come before " + table.columns().get(i).name());
        break;
      }
    }
    if (problems.isEmpty()) {
      return List.of();
    }
    List<String> about = List.copyOf(problems.keySet());
    TablePart part =
        table.column(about.get(0)).isPresent() ? TablePart.column(about.get(0)) : TablePart.TABLE;
    return List.of(
        new TableViolation(
            part,
            about,
            "In audit table " + table.name() + ", " + String.join("; ", problems.values()) + ".",
            fix(contract)));
  }

  private static String problem(TracedColumn column, ContractSettings contract) {
    boolean postgres = contract.engine() == TargetEngine.POSTGRESQL;
    boolean typed =
        switch (column.key()) {
          case "event_at" ->
              column.kind() == TypeKind.INTEGER || (postgres && column.kind() == TypeKind.TIME);
          case "payload_json" ->
              column.kind() == TypeKind.TEXT || (postgres && column.kind() == TypeKind.JSON);
          default ->
              SqlToken.sameName(column.name(), contract.tenantColumn())
                  ? contract.hasTenantType(column)
                  : column.kind().servesAs(TypeKind.TEXT, contract.engine().dialect());
        };
    if (column.facts().autoIncrement()) {
      // The audit-forbidden rule reports this.
      return "";
    } else if (!typed) {
      return "is " + column.type();
    } else if (!column.facts().notNull()) {
      return "may be null";
    } else if (column.key().equals("audit_id")
        && !column.table().facts().primaryKey().equals(List.of(column.name()))) {
      return "is not the primary key";
    }
    return column.key().equals("payload_json") && !JsonCheckRule.isChecked(column)
        ? "has no check that it is valid JSON"
        : "";
  }

  private static String fix(ContractSettings contract) {
    String payload =
        contract.engine() == TargetEngine.POSTGRESQL
            ? "json NOT NULL"
            : "TEXT NOT NULL CHECK (json_valid(payload_json))";
    return "Start it with audit_id TEXT NOT NULL PRIMARY KEY, %s %s NOT NULL, event_at %s NOT NULL, actor_did TEXT NOT NULL, event_type TEXT NOT NULL, payload_json %s, prev_audit_hash TEXT NOT NULL."
        .formatted(
            contract.tenantColumn(),
            contract.tenantType(),
            contract.engine() == TargetEngine.POSTGRESQL ? "BIGINT" : "INTEGER",
            payload);
  }
}
