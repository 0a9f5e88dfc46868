package dev.varve.app.cli.store;

import dev.varve.StoreAdmin;
import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.TextStyle;
import picocli.CommandLine.Command;

/** {@code varve store unfence}: allows writes again on the source of a {@code store copy}. */
@Command(
    description =
        "Take writes again on the old side of a copy. What was written to the new side stays there.",
    footer = "varve store unfence --tenant acme")
public final class StoreUnfenceCommand implements CliCommand {
  @Override
  public ExitStatus run(CommandContext call) {
    try (StoreAdmin store = StoreCommandSupport.openExisting(call, "unfence the store")) {
      long reopened = store.unfence();
      call.out()
          .result(
              new UnfenceResult(reopened),
              TextStyle.PLAIN,
              reopened == 0 && call.settings().namedTenant() == null
                  ? "The store was not fenced. For a tenant that was copied alone, give --tenant."
                  : "Unfenced " + HumanFormat.count(reopened, "tenant", "tenants") + ".");
    }
    return ExitStatus.DONE;
  }

  /** How many tenants accept writes again. */
  private record UnfenceResult(long unfenced) {}
}
