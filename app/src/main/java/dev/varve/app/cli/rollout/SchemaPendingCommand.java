package dev.varve.app.cli.rollout;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.output.TextTable;
import dev.varve.app.json.PendingTableResponse;
import dev.varve.rollout.PendingEvents;
import dev.varve.rollout.PendingTable;
import dev.varve.rollout.spi.RolloutResults;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve schema pending}: counts the parked events of each table. */
@Command(
    description = "Count the parked events of each table, and show how old the oldest is.",
    footer = "varve schema pending")
public final class SchemaPendingCommand implements CliCommand {
  @Mixin private ParkedEventOptions queues = new ParkedEventOptions();

  @Override
  public ExitStatus run(CommandContext call) {
    List<PendingTable> tables =
        queues.use(call, PendingEvents::pending).stream()
            .filter(table -> queues.table() == null || table.table().equals(queues.table()))
            .toList();
    TextTable<PendingTable> textTable =
        new TextTable<PendingTable>()
            .column("TABLE", PendingTable::table)
            .column("PENDING", PendingTable::pending, table -> alarm(table.overThreshold()))
            .column("EXPIRED", PendingTable::expired, table -> alarm(table.expired() > 0))
            .column("OLDEST", table -> HumanFormat.time(table.oldest()));
    if (call.out().list(tables.stream(), PendingTableResponse::of, textTable) == 0) {
      call.out().say(TextStyle.QUIET, "No event is parked.");
    }
    tables.stream()
        .filter(PendingTable::needsAttention)
        .forEach(table -> call.notices().warn(RolloutResults.alert(table)));
    return ExitStatus.DONE;
  }

  private static TextStyle alarm(boolean raised) {
    return raised ? TextStyle.BAD : TextStyle.PLAIN;
  }
}
