package dev.varve.app.cli.tenant;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.tenancy.spi.TenantSetting;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;

/** {@code varve tenant set}: changes a tenant's quotas and other settings. */
@Command(
    description = "Change a tenant's quotas and other settings.",
    footer = {
      "varve tenant set acme max_requests_per_second=500 max_stored_bytes=10GiB",
      "varve tenant set acme max_tables="
    },
    modelTransformer = TenantSetCommand.SettingsInHelp.class)
public final class TenantSetCommand implements CliCommand {
  @Parameters(index = "0", paramLabel = "NAME", description = "The tenant.")
  private String name = "";

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "SETTING=VALUE",
      description = "An empty value restores the default.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Override
  public ExitStatus run(CommandContext call) {
    TenantShowCommand.print(call, call.varve().tenants().set(name, settings));
    return ExitStatus.DONE;
  }

  /** Lists the settings under the description. */
  static final class SettingsInHelp implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
      List<String> lines = new ArrayList<>(List.of(command.usageMessage().description()[0], ""));
      for (TenantSetting<?> setting : TenantSetting.all()) {
        String byDefault = setting.byDefault().map(value -> "; default " + value).orElse("");
        lines.add(
            String.format(
                Locale.ROOT, "  %-30s %s%s", setting.name(), setting.accepted(), byDefault));
      }
      command.usageMessage().description(lines.toArray(String[]::new));
      return command;
    }
  }
}
