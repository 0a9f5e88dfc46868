package dev.varve.app.commands.tenant;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.Shape;
import dev.varve.app.json.TenantShapes;
import dev.varve.tenancy.TenantInfo;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code varve tenant show}: shows a tenant's usage and settings. */
@Command(description = "Show a tenant's usage and settings.", footer = "varve tenant show acme")
public final class TenantShow implements Action {
  @Parameters(paramLabel = "NAME", description = "The tenant.")
  private String name = "";

  @Override
  public Exit run(Invocation call) {
    print(call, call.varve().tenants().describe(name));
    return Exit.DONE;
  }

  static void print(Invocation call, TenantInfo tenant) {
    if (call.out().isJson()) {
      call.out().json(TenantShapes.tenant(tenant));
      return;
    }
    Shape lines =
        Shape.of("tenant", tenant.name())
            .with("created_at", tenant.createdAt())
            .with("created_by", tenant.createdBy());
    TenantShapes.usage(tenant.usage()).members().forEach(lines::with);
    tenant.settings().forEach(lines::with);
    call.out().details(lines);
  }
}
