package dev.varve.app.cli.rollout;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.input.events.DiscardRequests;
import dev.varve.app.json.DiscardResponse;
import dev.varve.rollout.Discard;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code varve event discard}: discards parked events. */
@Command(
    description = {
      "Give up parked events, and record that. Those behind them go ahead.",
      "The exit status is 1 if one of the ids is not that of a parked event."
    },
    footer = "varve event discard --expired --note 'the column was never shipped'")
public final class EventDiscardCommand implements CliCommand {
  @Mixin private ParkedEventOptions queues = new ParkedEventOptions();

  @Parameters(paramLabel = "ID", arity = "0..*", description = "The events' ids.")
  private List<String> ids = new ArrayList<>();

  @Option(names = "--expired", description = "Those that have expired.")
  private boolean expired;

  @Option(names = "--all", description = "Every one, or with --table every one of that table.")
  private boolean all;

  @Option(names = "--note", paramLabel = "TEXT", description = "Why, for the record.")
  private @Nullable String note;

  @Override
  public ExitStatus run(CommandContext call) {
    Discard which = DiscardRequests.of(ids, expired, all, queues.table(), note);
    long discarded = queues.use(call, pending -> pending.discard(which));
    call.out()
        .result(
            new DiscardResponse(discarded),
            TextStyle.PLAIN,
            "Discarded " + HumanFormat.count(discarded, "event", "events") + ".");
    long missed = which.eventIds().size() - discarded;
    if (missed > 0) {
      call.notices().warn(missed + " of the ids matched no parked event. See: varve event list");
    }
    return ExitStatus.foundIf(missed > 0);
  }
}
