package dev.varve.app.commands.tenant;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.TenantShapes;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code varve tenant show}. */
@Command(description = "Describe a tenant.", footer = "varve tenant show acme")
public final class TenantShow implements Action {
  @Parameters(paramLabel = "NAME", description = "The tenant.")
  private String name = "";

  @Override
  public Exit run(Invocation call) {
    call.out().details(TenantShapes.tenant(call.varve().tenants().describe(name)));
    return Exit.DONE;
  }
}
