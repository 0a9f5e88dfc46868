package dev.varve.app.commands.rollout;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.EventShapes;
import dev.varve.app.output.Layout;
import dev.varve.app.output.Phrases;
import dev.varve.app.output.Style;
import dev.varve.rollout.PendingEvents;
import dev.varve.rollout.PendingTable;
import dev.varve.rollout.internal.Backlog;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve schema pending}: counts the parked events of each table. */
@Command(
    description = "Count the parked events of each table, and show how old the oldest is.",
    footer = "varve schema pending")
public final class SchemaPending implements Action {
  @Mixin private QueueOptions queues = new QueueOptions();

  @Override
  public Exit run(Invocation call) {
    List<PendingTable> tables =
        queues.use(call, PendingEvents::pending).stream()
            .filter(table -> queues.table() == null || table.table().equals(queues.table()))
            .toList();
    Layout<PendingTable> layout =
        new Layout<PendingTable>()
            .column("TABLE", PendingTable::table)
            .column("PENDING", PendingTable::pending, table -> alarm(table.overThreshold()))
            .column("EXPIRED", PendingTable::expired, table -> alarm(table.expired() > 0))
            .column("OLDEST", table -> Phrases.time(table.oldest()));
    if (call.out().list(tables.stream(), EventShapes::table, layout) == 0) {
      call.out().say(Style.QUIET, "No event is parked.");
    }
    tables.stream()
        .filter(PendingTable::needsAttention)
        .forEach(table -> call.notices().warn(Backlog.alert(table)));
    return Exit.DONE;
  }

  private static Style alarm(boolean raised) {
    return raised ? Style.BAD : Style.PLAIN;
  }
}
