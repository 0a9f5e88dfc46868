package dev.varve.app.commands.tenant;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.cli.LimitOption;
import dev.varve.app.json.TenantShapes;
import dev.varve.app.output.Layout;
import dev.varve.app.output.Phrases;
import dev.varve.tenancy.TenantInfo;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve tenant list}: lists the tenants with their usage. */
@Command(
    description = "List the tenants by name, with their usage.",
    footer = "varve tenant list --json")
public final class TenantList implements Action {
  @Mixin private LimitOption limit = new LimitOption();

  @Override
  public Exit run(Invocation call) {
    Layout<TenantInfo> layout =
        new Layout<TenantInfo>()
            .column("TENANT", TenantInfo::name)
            .column("TABLES", tenant -> tenant.usage().tables())
            .column("ROWS", tenant -> tenant.usage().rows())
            .column("BYTES", tenant -> tenant.usage().storedBytes())
            .column("CREATED", tenant -> Phrases.time(tenant.createdAt()))
            .column("BY", TenantInfo::createdBy);
    call.out()
        .list(call.varve().tenants().list().limit(limit.value()), TenantShapes::tenant, layout);
    return Exit.DONE;
  }
}
