package dev.varve.app.cli.telemetry;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.ExpiredReadingsResponse;
import dev.varve.telemetry.Expiry;
import picocli.CommandLine.Command;

/**
 * {@code varve telemetry expire}: removes the readings that are past the tenant's retention period.
 */
@Command(
    description =
        "Drop the days that are past the tenant's buffer_retention_days, both by their own date and by arrival.",
    footer = "varve telemetry expire --tenant acme")
public final class TelemetryExpireCommand implements CliCommand {
  @Override
  public ExitStatus run(CommandContext call) {
    Expiry expiry;
    try (ProgressMeter progress = call.notices().progress("Expiring", "buffers")) {
      expiry = call.tenant().telemetry().expire();
      progress.advance(1);
    }
    call.out()
        .result(
            ExpiredReadingsResponse.of(expiry),
            TextStyle.PLAIN,
            expiry.records() == 0
                ? "No day is past retention."
                : "Dropped "
                    + HumanFormat.count(expiry.records(), "record", "records")
                    + " of "
                    + HumanFormat.count(expiry.days(), "day", "days")
                    + ".");
    return ExitStatus.DONE;
  }
}
