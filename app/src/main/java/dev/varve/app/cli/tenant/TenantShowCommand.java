package dev.varve.app.cli.tenant;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.json.TenantResponse;
import dev.varve.app.json.UsageResponse;
import dev.varve.tenancy.TenantInfo;
import java.time.Instant;
import java.util.Map;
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
      call.out().json(TenantResponse.of(tenant));
      return;
    }
    call.out()
        .details(
            new TenantDetails(
                tenant.name(),
                tenant.createdAt(),
                tenant.createdBy(),
                UsageResponse.of(tenant.usage()),
                tenant.settings()));
  }

  /** A tenant as text shows it, with its usage and settings in one flat list. */
  private record TenantDetails(
      String tenant,
      Instant createdAt,
      String createdBy,
      @JsonUnwrapped UsageResponse usage,
      @JsonAnyGetter Map<String, String> settings) {}
}
