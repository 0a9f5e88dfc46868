package dev.varve.app.cli.records;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.output.TextTable;
import dev.varve.app.json.ExplanationResponse;
import dev.varve.app.json.GroupResponse;
import dev.varve.app.json.TotalsResponse;
import dev.varve.records.Aggregation;
import dev.varve.records.Row;
import dev.varve.records.Totals;
import dev.varve.records.spi.AggregateResult;
import dev.varve.records.spi.OperationJson;
import dev.varve.records.spi.RecordAccess;
import dev.varve.records.spi.TableRef;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve record count}: counts rows, with their sums, minimums and maximums. */
@Command(
    description = "Count the rows that meet some conditions, with sums, minimums and maximums.",
    footer = {
      "varve record count --table clients --where 'joined>=2026-01-01'",
      "varve record count --table clients --max joined --group-by active"
    })
public final class RecordCountCommand implements CliCommand {
  @Mixin private PinnedTableOption table = new PinnedTableOption();
  @Mixin private FilterOptions selection = new FilterOptions();

  @Option(names = "--sum", paramLabel = "COLUMN", description = "Its exact sum. Repeatable.")
  private List<String> sums = new ArrayList<>();

  @Option(names = "--min", paramLabel = "COLUMN", description = "Its least value. Repeatable.")
  private List<String> minimums = new ArrayList<>();

  @Option(names = "--max", paramLabel = "COLUMN", description = "Its greatest value. Repeatable.")
  private List<String> maximums = new ArrayList<>();

  @Option(
      names = "--group-by",
      paramLabel = "COLUMN",
      description = "Print one line for each of its values.")
  private @Nullable String groupBy;

  @Option(
      names = "--explain",
      description = "Print the plan and the rows examined instead of the totals.")
  private boolean explain;

  @Override
  public ExitStatus run(CommandContext call) {
    RecordAccess records = call.tenant().recordAccess();
    TableRef rows = table.ref();
    Aggregation asked =
        OperationJson.aggregation(
            selection.filter(records.schema(rows)), sums, minimums, maximums, groupBy);
    AggregateResult result = records.aggregate(rows, asked);
    Totals totals = result.totals();
    if (explain) {
      call.out().details(ExplanationResponse.of(result));
    } else if (groupBy == null) {
      call.out().list(Stream.of(totals), all -> TotalsResponse.of(asked, all), columns(asked));
    } else if (call.out().list(totals.groups().stream(), GroupResponse::of, columns(asked)) == 0) {
      call.out().say(TextStyle.QUIET, "No rows.");
    }
    return ExitStatus.DONE;
  }

  private static TextTable<Totals> columns(Aggregation asked) {
    TextTable<Totals> columns = new TextTable<>();
    if (asked.groupBy() != null) {
      RowPrinter.addColumn(columns, asked.groupBy(), Totals::group);
    }
    RowPrinter.addColumn(columns, "count", Totals::count);
    add(columns, "sum", asked.sums(), Totals::sums);
    add(columns, "min", asked.minimums(), Totals::minimums);
    add(columns, "max", asked.maximums(), Totals::maximums);
    return columns;
  }

  private static void add(
      TextTable<Totals> columns,
      String function,
      List<String> names,
      Function<Totals, Row> values) {
    for (String name : names) {
      RowPrinter.addColumn(
          columns, function + "(" + name + ")", totals -> values.apply(totals).get(name));
    }
  }
}
