package dev.varve.app.commands.telemetry;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.TelemetryShapes;
import dev.varve.app.output.Phrases;
import dev.varve.app.output.Progress;
import dev.varve.app.output.Style;
import dev.varve.telemetry.Expiry;
import picocli.CommandLine.Command;

/**
 * {@code varve telemetry expire}: removes the readings that are past the tenant's retention period.
 */
@Command(
    description =
        "Drop the days that are past the tenant's buffer_retention_days, both by their own date and by arrival.",
    footer = "varve telemetry expire --tenant acme")
public final class TelemetryExpire implements Action {
  @Override
  public Exit run(Invocation call) {
    Expiry expiry;
    try (Progress progress = call.notices().progress("Expiring", "buffers")) {
      expiry = call.tenant().telemetry().expire();
      progress.advance(1);
    }
    call.out()
        .result(
            TelemetryShapes.expiry(expiry),
            Style.PLAIN,
            expiry.records() == 0
                ? "No day is past retention."
                : "Dropped "
                    + Phrases.count(expiry.records(), "record", "records")
                    + " of "
                    + Phrases.count(expiry.days(), "day", "days")
                    + ".");
    return Exit.DONE;
  }
}
