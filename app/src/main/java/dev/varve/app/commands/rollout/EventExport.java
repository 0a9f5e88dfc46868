package dev.varve.app.commands.rollout;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.JsonText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve event export}: prints parked events as JSON Lines. */
@Command(
    description = "Print the parked events as JSON Lines, which `event apply` reads.",
    footer = "varve event export --table clients > parked.jsonl")
public final class EventExport implements Action {
  @Mixin private QueueOptions queues = new QueueOptions();

  @Override
  public Exit run(Invocation call) {
    return queues.use(
        call,
        pending -> {
          pending
              .list(queues.table())
              .map(parked -> JsonText.of(new JsonText.Verbatim(parked.event().toJson())))
              .forEach(call.out()::raw);
          return Exit.DONE;
        });
  }
}
