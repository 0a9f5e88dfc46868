package dev.varve.app.commands.store;

import dev.varve.StoreAdmin;
import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Phrases;
import dev.varve.app.output.Style;
import picocli.CommandLine.Command;

/** {@code varve store unfence}: allows writes again on the source of a {@code store copy}. */
@Command(
    description =
        "Take writes again on the old side of a copy. What was written to the new side stays there.",
    footer = "varve store unfence --tenant acme")
public final class StoreUnfence implements Action {
  @Override
  public Exit run(Invocation call) {
    try (StoreAdmin store = Stores.openExisting(call, "unfence the store")) {
      long reopened = store.unfence();
      call.out()
          .result(
              Shape.of("unfenced", reopened),
              Style.PLAIN,
              reopened == 0 && call.settings().namedTenant() == null
                  ? "The store was not fenced. For a tenant that was copied alone, give --tenant."
                  : "Unfenced " + Phrases.count(reopened, "tenant", "tenants") + ".");
    }
    return Exit.DONE;
  }
}
