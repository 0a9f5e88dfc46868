package dev.varve.app.commands.migrations;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Output;
import dev.varve.app.output.Phrases;
import dev.varve.app.output.Style;
import dev.varve.contract.internal.audit.AuditChain;
import dev.varve.contract.internal.audit.AuditTable;
import dev.varve.contract.internal.rule.Contract;
import dev.varve.ports.internal.sql.SqlEngine;
import java.util.EnumSet;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve migrations verify-audit}: checks the hash chain of the user's own audit table. */
@Command(
    description =
        "Check the hash chain of your own audit table, tenant by tenant. Exits 1 if one is broken.",
    footer = "varve migrations verify-audit --db shop.db --table orders_audit")
public final class MigrationsVerifyAudit implements Action {
  @Mixin private DatabaseOption database = new DatabaseOption();

  @Option(names = "--table", required = true, paramLabel = "T", description = "The audit table.")
  private String table = "";

  @Option(names = "--tenant-column", paramLabel = "NAME", description = "Default: tenant_id.")
  private String tenantColumn = Contract.DEFAULT.tenantColumn();

  @Override
  public Exit run(Invocation call) {
    Set<AuditChain.Status> seen = EnumSet.noneOf(AuditChain.Status.class);
    database.use(
        SqlEngine.Access.SNAPSHOT,
        source -> {
          AuditTable.verify(
              source,
              table,
              tenantColumn,
              chain -> {
                seen.add(chain.status());
                tell(call.out(), chain);
              });
          return seen;
        });
    if (seen.isEmpty()) {
      call.out().say(Style.PLAIN, "The table has no rows.");
    }
    return Exit.foundIf(seen.contains(AuditChain.Status.BROKEN));
  }

  private static void tell(Output out, AuditChain chain) {
    String rows = Phrases.count(chain.rows(), "row", "rows");
    String sentence =
        switch (chain.status()) {
          case INTACT -> "intact, " + rows + ".";
          case TRIMMED ->
              "intact, " + rows + ", after a start that has been removed, as retention does.";
          case BROKEN -> "broken at " + chain.brokenAt() + ": " + chain.why() + ".";
        };
    Shape shape =
        Shape.of("tenant_id", chain.tenant())
            .with("status", chain.status())
            .with("rows", chain.rows())
            .with("head", chain.head())
            .with("audit_id", chain.brokenAt())
            .with("reason", chain.why());
    out.result(
        shape,
        chain.status() == AuditChain.Status.BROKEN ? Style.BAD : Style.GOOD,
        chain.tenant() + ": " + sentence);
  }
}
