package dev.varve.app.cli.migrations;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.ResultPrinter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.contract.spi.AuditChain;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.MigrationChecks;
import dev.varve.ports.spi.sql.SqlEngine;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve migrations verify-audit}: checks the hash chain of the user's own audit table. */
@Command(
    description =
        "Check the hash chain of your own audit table, tenant by tenant. Exits 1 if one is broken.",
    footer = "varve migrations verify-audit --db shop.db --table orders_audit")
public final class MigrationsVerifyAuditCommand implements CliCommand {
  @Mixin private DatabaseOption database = new DatabaseOption();

  @Option(names = "--table", required = true, paramLabel = "T", description = "The audit table.")
  private String table = "";

  @Option(names = "--tenant-column", paramLabel = "NAME", description = "Default: tenant_id.")
  private String tenantColumn = ContractSettings.DEFAULT.tenantColumn();

  @Override
  public ExitStatus run(CommandContext call) {
    Set<AuditChain.Status> seen = EnumSet.noneOf(AuditChain.Status.class);
    database.use(
        SqlEngine.Access.SNAPSHOT,
        source -> {
          MigrationChecks.verifyAudit(
              source,
              table,
              tenantColumn,
              chain -> {
                seen.add(chain.status());
                print(call.out(), chain);
              });
          return seen;
        });
    if (seen.isEmpty()) {
      call.out().say(TextStyle.PLAIN, "The table has no rows.");
    }
    return ExitStatus.foundIf(seen.contains(AuditChain.Status.BROKEN));
  }

  private static void print(ResultPrinter out, AuditChain chain) {
    String rows = HumanFormat.count(chain.rows(), "row", "rows");
    String sentence =
        switch (chain.status()) {
          case INTACT -> "intact, " + rows + ".";
          case TRIMMED ->
              "intact, " + rows + ", after a start that has been removed, as retention does.";
          case BROKEN -> "broken at " + chain.brokenAt() + ": " + chain.why() + ".";
        };

    out.result(
        new AuditResult(
            chain.tenant(),
            chain.status(),
            chain.rows(),
            chain.head(),
            chain.brokenAt(),
            chain.why()),
        chain.status() == AuditChain.Status.BROKEN ? TextStyle.BAD : TextStyle.GOOD,
        chain.tenant() + ": " + sentence);
  }

  /** The state of one tenant's chain. {@code auditId} names the row where a broken chain breaks. */
  private record AuditResult(
      String tenantId,
      AuditChain.Status status,
      long rows,
      @Nullable String head,
      @Nullable String auditId,
      @Nullable String reason) {}
}
