package dev.varve.app.cli.rollout;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.EventReplayResponse;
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
public final class SchemaReplayCommand implements CliCommand {
  @Mixin private ParkedEventOptions queues = new ParkedEventOptions();

  @Override
  public ExitStatus run(CommandContext call) {
    ReplayCounts result = queues.use(call, pending -> pending.replay(queues.table()));
    call.out()
        .result(
            EventReplayResponse.of(result),
            result.failed() > 0 ? TextStyle.BAD : TextStyle.PLAIN,
            result.replayed()
                + " replayed, "
                + result.failed()
                + " failed, "
                + result.remaining()
                + " remaining.");
    if (result.remaining() > 0) {
      call.out().say(TextStyle.QUIET, "For what each waits for, see: varve event list");
    }
    return ExitStatus.foundIf(result.failed() > 0);
  }
}
