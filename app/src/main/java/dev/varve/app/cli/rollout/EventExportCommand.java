package dev.varve.app.cli.rollout;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.json.JsonText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve event export}: prints parked events as JSON Lines. */
@Command(
    description = "Print the parked events as JSON Lines, which `event apply` reads.",
    footer = "varve event export --table clients > parked.jsonl")
public final class EventExportCommand implements CliCommand {
  @Mixin private ParkedEventOptions queues = new ParkedEventOptions();

  @Override
  public ExitStatus run(CommandContext call) {
    return queues.use(
        call,
        pending -> {
          pending
              .list(queues.table())
              .map(parked -> JsonText.of(new JsonText.Verbatim(parked.event().toJson())))
              .forEach(call.out()::raw);
          return ExitStatus.DONE;
        });
  }
}
