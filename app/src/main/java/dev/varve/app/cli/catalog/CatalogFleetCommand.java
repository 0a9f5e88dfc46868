package dev.varve.app.cli.catalog;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.TableOption;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.catalog.Fleet;
import dev.varve.catalog.Rollout;
import dev.varve.catalog.spi.SteppedFleet;
import dev.varve.error.spi.Errors;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code varve catalog fleet}: counts tenants by their schema of a table, lists those that lag
 * behind, and shows, pauses or resumes the table's rollout.
 */
@Command(
    description =
        "Count the tenants by a table's fingerprint, and show, pause or resume its rollout.",
    footer = "varve catalog fleet --table clients")
public final class CatalogFleetCommand implements CliCommand {
  @Mixin private TableOption table = new TableOption();

  @Option(
      names = "--fingerprint",
      paramLabel = "F",
      description = "Where every tenant should be. Default: the newest schema that any has.")
  private @Nullable String wanted;

  @Option(names = "--pause", description = "Pause the table's rollout.")
  private boolean pause;

  @Option(
      names = "--resume",
      description = "Resume it, retry the tenants that failed, and work on it until it ends.")
  private boolean resume;

  @Option(
      names = "--detach",
      description = "With --resume: return at once, and leave the work to a service.")
  private boolean detach;

  @Option(names = "--no-new-tenants", description = "Stop giving the table to new tenants.")
  private boolean noNewTenants;

  @Override
  public ExitStatus run(CommandContext call) {
    if (Stream.of(pause, resume, noNewTenants, wanted != null).filter(given -> given).count() > 1) {
      throw Errors.invalid(
          "run the command",
          "--pause, --resume, --no-new-tenants and --fingerprint exclude each other",
          "Give one");
    } else if (detach && !resume) {
      throw Errors.invalid("use --detach", "it applies to --resume", "Add that, or leave it out");
    }
    Fleet fleet = call.varve().fleet();
    if (resume) {
      return resume(call, SteppedFleet.of(fleet));
    } else if (pause) {
      RolloutPrinter.print(call.out(), fleet.pauseRollout(table.name()));
    } else if (noNewTenants) {
      RolloutPrinter.print(call.out(), fleet.removeFromNewTenants(table.name()));
      call.out().say(TextStyle.PLAIN, "New tenants do not get this table.");
    } else {
      new FleetCensusPrinter(fleet, table.name()).print(call.out(), wanted);
    }
    return ExitStatus.DONE;
  }

  private ExitStatus resume(CommandContext call, SteppedFleet fleet) {
    Rollout rollout = fleet.resumeRollout(table.name());
    if (!detach) {
      rollout =
          FleetRollout.await(
              call, fleet, new SteppedFleet.Step(rollout, 0, true, List.of()), outcomes -> {});
    }
    RolloutPrinter.print(call.out(), rollout);
    return ExitStatus.foundIf(
        rollout.failed() > 0 || (!detach && rollout.state() != Rollout.State.FINISHED));
  }
}
