package dev.varve.app.cli.tenant;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.LimitOption;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.TextTable;
import dev.varve.app.json.TenantResponse;
import dev.varve.paging.Page;
import dev.varve.tenancy.TenantInfo;
import dev.varve.tenancy.Tenants;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve tenant list}: lists the tenants with their usage. */
@Command(
    description = "List the tenants by name, with their usage.",
    footer = "varve tenant list --json")
public final class TenantListCommand implements CliCommand {
  @Option(
      names = "--search",
      paramLabel = "TEXT",
      description = "Only the tenants whose names contain this.")
  private @Nullable String search;

  @Mixin private LimitOption limit = new LimitOption();

  @Override
  public ExitStatus run(CommandContext call) {
    TextTable<TenantInfo> table =
        new TextTable<TenantInfo>()
            .column("TENANT", TenantInfo::name)
            .column("TABLES", tenant -> tenant.usage().tables())
            .column("ROWS", tenant -> tenant.usage().rows())
            .column("BYTES", tenant -> tenant.usage().storedBytes())
            .column("CREATED", tenant -> HumanFormat.time(tenant.createdAt()))
            .column("BY", TenantInfo::createdBy);
    call.out()
        .list(selected(call.varve().tenants()).limit(limit.value()), TenantResponse::of, table);
    return ExitStatus.DONE;
  }

  private Stream<TenantInfo> selected(Tenants tenants) {
    String text = search;
    return text == null
        ? tenants.list()
        : Page.stream(tenants.search(text, null), cursor -> tenants.search(text, cursor));
  }
}
