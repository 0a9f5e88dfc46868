package dev.varve.app.cli.tenant;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.json.JsonMap;
import dev.varve.app.json.TenantJsonMapper;
import dev.varve.tenancy.TenantInfo;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code varve tenant show}: shows a tenant's usage and settings. */
@Command(description = "Show a tenant's usage and settings.", footer = "varve tenant show acme")
public final class TenantShowCommand implements CliCommand {
  @Parameters(paramLabel = "NAME", description = "The tenant.")
  private String name = "";

  @Override
  public ExitStatus run(CommandContext call) {
    print(call, call.varve().tenants().describe(name));
    return ExitStatus.DONE;
  }

  static void print(CommandContext call, TenantInfo tenant) {
    if (call.out().isJson()) {
      call.out().json(TenantJsonMapper.tenant(tenant));
      return;
    }
    JsonMap lines =
        JsonMap.of("tenant", tenant.name())
            .with("created_at", tenant.createdAt())
            .with("created_by", tenant.createdBy());
    TenantJsonMapper.usage(tenant.usage()).members().forEach(lines::with);
    tenant.settings().forEach(lines::with);
    call.out().details(lines);
  }
}
