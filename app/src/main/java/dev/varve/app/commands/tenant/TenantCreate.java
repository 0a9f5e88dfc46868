package dev.varve.app.commands.tenant;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.TenantShapes;
import dev.varve.app.output.Style;
import dev.varve.tenancy.TenantInfo;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code varve tenant create}: creates a tenant. */
@Command(description = "Create a tenant.", footer = "varve tenant create acme")
public final class TenantCreate implements Action {
  @Parameters(paramLabel = "NAME", description = "Up to 63 of a-z, 0-9, dot, underscore and dash.")
  private String name = "";

  @Override
  public Exit run(Invocation call) {
    TenantInfo tenant = call.varve().tenants().create(name);
    call.out().result(TenantShapes.tenant(tenant), Style.GOOD, "Created tenant " + name + ".");
    return Exit.DONE;
  }
}
