package dev.varve.contract.internal.audit;

import dev.varve.contract.internal.rule.Contract;
import dev.varve.contract.internal.rule.Fault;
import dev.varve.contract.internal.rule.Group;
import dev.varve.contract.internal.rule.Platform;
import dev.varve.contract.internal.rule.Severity;
import dev.varve.contract.internal.rule.TableRule;
import dev.varve.contract.internal.trace.Column;
import dev.varve.contract.internal.trace.Edit;
import dev.varve.contract.internal.trace.Part;
import dev.varve.contract.internal.trace.Table;
import dev.varve.contract.internal.trace.TypeKind;
import dev.varve.contract.internal.types.JsonCheck;
import dev.varve.migrations.internal.Token;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Lint rule {@code audit-columns}: an audit table must start with the seven standard columns, in
 * order, with the right types and constraints.
 */
public final class AuditColumns extends TableRule {
  public AuditColumns() {
    super(
        "audit-columns",
        Group.AUDIT,
        Severity.ERROR,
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
  public List<Fault> check(Edit edit, Contract contract) {
    Table table = edit.table();
    if (!table.isAudit()) {
      return List.of();
    }
    List<String> names = names(Token.fold(contract.tenantColumn()));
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
    Part part = table.column(about.get(0)).isPresent() ? Part.column(about.get(0)) : Part.TABLE;
    return List.of(
        new Fault(
            part,
            about,
            "In audit table " + table.name() + ", " + String.join("; ", problems.values()) + ".",
            fix(contract)));
  }

  private static String problem(Column column, Contract contract) {
    boolean postgres = contract.engine() == Platform.POSTGRESQL;
    boolean typed =
        switch (column.key()) {
          case "event_at" ->
              column.kind() == TypeKind.INTEGER || (postgres && column.kind() == TypeKind.TIME);
          case "payload_json" ->
              column.kind() == TypeKind.TEXT || (postgres && column.kind() == TypeKind.JSON);
          default ->
              Token.sameName(column.name(), contract.tenantColumn())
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
    return column.key().equals("payload_json") && !JsonCheck.isChecked(column)
        ? "has no check that it is valid JSON"
        : "";
  }

  private static String fix(Contract contract) {
    String payload =
        contract.engine() == Platform.POSTGRESQL
            ? "json NOT NULL"
            : "TEXT NOT NULL CHECK (json_valid(payload_json))";
    return "Start it with audit_id TEXT NOT NULL PRIMARY KEY, %s %s NOT NULL, event_at %s NOT NULL, actor_did TEXT NOT NULL, event_type TEXT NOT NULL, payload_json %s, prev_audit_hash TEXT NOT NULL."
        .formatted(
            contract.tenantColumn(),
            contract.tenantType(),
            contract.engine() == Platform.POSTGRESQL ? "BIGINT" : "INTEGER",
            payload);
  }
}
