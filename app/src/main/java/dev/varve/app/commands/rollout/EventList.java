package dev.varve.app.commands.rollout;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.cli.LimitOption;
import dev.varve.app.json.EventShapes;
import dev.varve.app.output.Layout;
import dev.varve.app.output.Phrases;
import dev.varve.app.output.Style;
import dev.varve.rollout.PendingEvent;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve event list}: lists parked events, with the reason why each is parked. */
@Command(
    description = "List the parked events, with what each waits for.",
    footer = "varve event list --table clients")
public final class EventList implements Action {
  @Mixin private QueueOptions queues = new QueueOptions();
  @Mixin private LimitOption limit = new LimitOption();

  @Override
  public Exit run(Invocation call) {
    Layout<PendingEvent> layout =
        new Layout<PendingEvent>()
            .column("TABLE", PendingEvent::table)
            .column("ID", PendingEvent::id)
            .column("PARKED", event -> Phrases.time(event.parkedAt()))
            .column("EXPIRED", event -> event.expired() ? "yes" : "no", EventList::style)
            .column("TRIES", PendingEvent::tries)
            .column("REASONS", event -> String.join("; ", EventShapes.texts(event.reasons())));
    long listed =
        queues.use(
            call,
            pending ->
                call.out()
                    .list(
                        pending.list(queues.table()).limit(limit.value()),
                        EventShapes::pending,
                        layout));
    if (listed == 0) {
      call.out().say(Style.QUIET, "No event is parked.");
    }
    return Exit.DONE;
  }

  private static Style style(PendingEvent event) {
    return event.expired() ? Style.BAD : Style.PLAIN;
  }
}
