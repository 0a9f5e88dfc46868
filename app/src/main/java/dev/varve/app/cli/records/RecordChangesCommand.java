package dev.varve.app.cli.records;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.json.RowChangeResponse;
import dev.varve.audit.ChangeFeed;
import dev.varve.audit.ChangePage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code varve record changes}: prints the change feed, as events. */
@Command(
    description = {
      "Print the changes to tables that keep versions, in commit order, as JSON lines that `event apply` takes.",
      "To resume, give --from the last line's seq plus 1."
    },
    footer =
        "varve record changes --table people --follow | varve --store sqlite:copy.db event apply -")
public final class RecordChangesCommand implements CliCommand {
  @Option(
      names = "--table",
      paramLabel = "NAME",
      description = "Only this table. Repeat it for several.")
  private List<String> tables = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "SEQ",
      description = "Start at this ledger entry. Default: the oldest that is kept.")
  private long from;

  @Option(names = "--follow", description = "Wait for new changes, until stopped.")
  private boolean follow;

  @Override
  public ExitStatus run(CommandContext call) {
    ChangeFeed feed = call.tenant().changes(tables.toArray(String[]::new));
    ChangePage page = feed.page(from, Duration.ZERO);
    if (from == 0 && page.expiredThrough() > 0) {
      call.notices()
          .warn(
              "The changes up to entry "
                  + page.expiredThrough()
                  + " have expired, so these do not make a whole copy.");
    }
    while (true) {
      page.items().forEach(change -> call.out().json(RowChangeResponse.of(change)));
      call.out().flush();
      if (!(page.more() || follow) || Thread.currentThread().isInterrupted()) {
        return ExitStatus.DONE;
      }
      page = feed.page(page.next(), follow ? ChangeFeed.MAX_WAIT : Duration.ZERO);
    }
  }
}
