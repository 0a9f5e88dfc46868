package dev.varve.app.commands.records;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.cli.LimitOption;
import dev.varve.app.cli.TableOption;
import dev.varve.app.output.Progress;
import dev.varve.app.output.Style;
import dev.varve.records.Query;
import dev.varve.records.Row;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve record query}. */
@Command(
    description = "List a table's rows in the order of their keys.",
    footer = "varve record query --table clients --limit 20")
public final class RecordQuery implements Action {
  @Mixin private TableOption table = new TableOption();
  @Mixin private LimitOption limit = new LimitOption();

  @Override
  public Exit run(Invocation call) {
    Query query = Query.all().limit(limit.value());
    try (Progress progress = call.resultProgress("Reading", "rows")) {
      Stream<Row> rows = call.tenant().table(table.name()).query(query);
      if (RowLines.print(call.out(), rows.peek(row -> progress.advance(1))) == 0) {
        call.out().say(Style.QUIET, "No rows.");
      }
    }
    return Exit.DONE;
  }
}
