package dev.varve.app.cli.rollout;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.LimitOption;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.output.TextTable;
import dev.varve.app.json.JsonValues;
import dev.varve.app.json.PendingEventResponse;
import dev.varve.rollout.PendingEvent;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve event list}: lists parked events, with the reason why each is parked. */
@Command(
    description = "List the parked events, with what each waits for.",
    footer = "varve event list --table clients")
public final class EventListCommand implements CliCommand {
  @Mixin private ParkedEventOptions queues = new ParkedEventOptions();
  @Mixin private LimitOption limit = new LimitOption();

  @Override
  public ExitStatus run(CommandContext call) {
    TextTable<PendingEvent> textTable =
        new TextTable<PendingEvent>()
            .column("TABLE", PendingEvent::table)
            .column("ID", PendingEvent::id)
            .column("PARKED", event -> HumanFormat.time(event.parkedAt()))
            .column("EXPIRED", event -> event.expired() ? "yes" : "no", EventListCommand::style)
            .column("TRIES", PendingEvent::tries)
            .column("REASONS", event -> String.join("; ", JsonValues.texts(event.reasons())));
    long listed =
        queues.use(
            call,
            pending ->
                call.out()
                    .list(
                        pending.list(queues.table()).limit(limit.value()),
                        PendingEventResponse::of,
                        textTable));
    if (listed == 0) {
      call.out().say(TextStyle.QUIET, "No event is parked.");
    }
    return ExitStatus.DONE;
  }

  private static TextStyle style(PendingEvent event) {
    return event.expired() ? TextStyle.BAD : TextStyle.PLAIN;
  }
}
