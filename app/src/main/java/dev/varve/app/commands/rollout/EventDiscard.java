package dev.varve.app.commands.rollout;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.events.Discards;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Phrases;
import dev.varve.app.output.Style;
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
public final class EventDiscard implements Action {
  @Mixin private QueueOptions queues = new QueueOptions();

  @Parameters(paramLabel = "ID", arity = "0..*", description = "The events' ids.")
  private List<String> ids = new ArrayList<>();

  @Option(names = "--expired", description = "Those that have expired.")
  private boolean expired;

  @Option(names = "--all", description = "Every one, or with --table every one of that table.")
  private boolean all;

  @Option(names = "--note", paramLabel = "TEXT", description = "Why, for the record.")
  private @Nullable String note;

  @Override
  public Exit run(Invocation call) {
    Discard which = Discards.of(ids, expired, all, queues.table(), note);
    long discarded = queues.use(call, pending -> pending.discard(which));
    call.out()
        .result(
            Shape.of("discarded", discarded),
            Style.PLAIN,
            "Discarded " + Phrases.count(discarded, "event", "events") + ".");
    long missed = which.eventIds().size() - discarded;
    if (missed > 0) {
      call.notices().warn(missed + " of the ids matched no parked event. See: varve event list");
    }
    return Exit.foundIf(missed > 0);
  }
}
