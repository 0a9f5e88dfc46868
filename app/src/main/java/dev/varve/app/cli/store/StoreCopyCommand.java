package dev.varve.app.cli.store;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.varve.StoreAdmin;
import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.backup.Transfer;
import dev.varve.ports.store.StoreUrl;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * {@code varve store copy}: copies tenants to another store, compares both sides, and leaves the
 * source read-only.
 */
@Command(
    description =
        "Move every tenant, or with --tenant one, to another store, and compare both sides. This side stays whole, and becomes read-only. Run it again to resume.",
    footer = "varve store copy --to postgresql://varve@db.internal/varve")
public final class StoreCopyCommand implements CliCommand {
  @Option(
      names = "--to",
      required = true,
      paramLabel = "URL",
      description = "The store to move to.")
  private String to = "";

  @Option(
      names = "--replace",
      description = "Overwrite what the target holds. This is the way back.")
  private boolean replace;

  @Override
  public ExitStatus run(CommandContext call) {
    Transfer done;
    try (StoreAdmin source = StoreCommandSupport.openExisting(call, "copy the store");
        StoreAdmin target = StoreAdmin.open(to);
        ProgressMeter progress = call.notices().progress("Copying and comparing", "bytes")) {
      done = source.reporting(progress::advance).copyTo(target, replace);
    }
    String place = StoreUrl.redact(to);
    call.out()
        .result(
            new CopyResult(TransferResult.of(done), place),
            TextStyle.GOOD,
            done.keys() == 0
                ? "Nothing to do: the move to " + place + " has already been made."
                : "Copied "
                    + StoreCommandSupport.describe(done)
                    + " to "
                    + place
                    + ", and both sides are equal.");
    String tenant = call.settings().namedTenant();
    call.notices()
        .note(
            "The old side now refuses writes. To use it again as it is: varve store unfence"
                + (tenant == null ? "" : " --tenant " + tenant));
    return ExitStatus.DONE;
  }

  /** How much was copied, and the target's URL without secrets. */
  private record CopyResult(@JsonUnwrapped TransferResult transfer, String to) {}
}
