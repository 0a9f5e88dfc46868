package dev.varve.app.commands.rollout;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.EventShapes;
import dev.varve.app.output.Style;
import dev.varve.rollout.ReplayCounts;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve schema replay}: replays, in order, the parked events that now fit the schema. */
@Command(
    description = {
      "Apply, in order, the parked events that now fit.",
      "The exit status is 1 if one fits and its table refuses it."
    },
    footer = "varve schema replay --table clients")
public final class SchemaReplay implements Action {
  @Mixin private QueueOptions queues = new QueueOptions();

  @Override
  public Exit run(Invocation call) {
    ReplayCounts result = queues.use(call, pending -> pending.replay(queues.table()));
    call.out()
        .result(
            EventShapes.replay(result),
            result.failed() > 0 ? Style.BAD : Style.PLAIN,
            result.replayed()
                + " replayed, "
                + result.failed()
                + " failed, "
                + result.remaining()
                + " remaining.");
    if (result.remaining() > 0) {
      call.out().say(Style.QUIET, "For what each waits for, see: varve event list");
    }
    return Exit.foundIf(result.failed() > 0);
  }
}
