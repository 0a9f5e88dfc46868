package dev.varve.app.cli.tenant;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.TenantResponse;
import dev.varve.tenancy.TenantInfo;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code varve tenant create}: creates a tenant. */
@Command(description = "Create a tenant.", footer = "varve tenant create acme")
public final class TenantCreateCommand implements CliCommand {
  @Parameters(paramLabel = "NAME", description = "Up to 63 of a-z, 0-9, dot, underscore and dash.")
  private String name = "";

  @Override
  public ExitStatus run(CommandContext call) {
    TenantInfo tenant = call.varve().tenants().create(name);
    call.out().result(TenantResponse.of(tenant), TextStyle.GOOD, "Created tenant " + name + ".");
    return ExitStatus.DONE;
  }
}
