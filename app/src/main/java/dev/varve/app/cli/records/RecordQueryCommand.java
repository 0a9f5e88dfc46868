package dev.varve.app.cli.records;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.LimitOption;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.ExplanationResponse;
import dev.varve.error.spi.Errors;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.schema.TableSchema;
import dev.varve.spi.RecordTenant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve record query}: lists the rows that match a filter, or explains the query's plan. */
@Command(
    description = "List the rows that meet some conditions, by key or in another order.",
    footer = {
      "varve record query --table clients --where 'joined>=2026-01-01' --order-by name",
      "varve record query --table clients --format csv > clients.csv",
      "varve record query --table clients --filter '{\"in\": [\"id\", [\"c-1\", \"c-3\"]]}' --explain"
    })
public final class RecordQueryCommand implements CliCommand {
  private static final Pattern DIRECTION = Pattern.compile("(?is)(.+)[: ](asc|desc)");

  @Mixin private PinnedTableOption table = new PinnedTableOption();

  @Mixin private FilterOptions selection = new FilterOptions();

  @Option(
      names = "--order-by",
      paramLabel = "COLUMN[:desc]",
      description = "Repeatable. The primary key breaks ties.")
  private List<String> order = new ArrayList<>();

  @Mixin private LimitOption limit = new LimitOption();

  @Option(
      names = "--explain",
      description = "Run the query, and print its plan and the rows examined instead of the rows.")
  private boolean explain;

  /** The formats besides the table and {@code --json}. */
  enum RowFormat {
    CSV
  }

  @Option(
      names = "--format",
      paramLabel = "csv",
      description = "Print CSV, which spreadsheets open and `record put` reads back.")
  private @Nullable RowFormat format;

  @Override
  public ExitStatus run(CommandContext call) {
    if (format != null && (explain || call.out().isJson())) {
      throw Errors.invalid(
          "print CSV",
          (explain ? "--explain" : "--json") + " asks for other output",
          "Give one of them");
    }
    RecordTenant tenant = call.tenant();
    TableSchema schema = tenant.recordAccess().schema(table.ref());
    Query query = query(schema);
    if (explain) {
      call.out().details(ExplanationResponse.of(table.rows(tenant).explain(query)));
      return ExitStatus.DONE;
    }
    try (ProgressMeter progress = call.resultProgress("Reading", "rows")) {
      Table<Row> source = table.rows(tenant);
      // Pinned, so that every line has the header's columns.
      source = format == null ? source : source.pinnedTo(schema.fingerprint());
      Stream<Row> rows = source.query(query).peek(row -> progress.advance(1));
      if (format != null) {
        RowPrinter.printCsv(call, schema, rows);
      } else if (RowPrinter.print(call.out(), rows) == 0) {
        call.out().say(TextStyle.QUIET, "No rows.");
      }
    }
    return ExitStatus.DONE;
  }

  private Query query(TableSchema schema) {
    Filter filter = selection.filter(schema);
    Query query = filter == null ? Query.all() : Query.where(filter);
    for (String each : order) {
      Matcher directed = DIRECTION.matcher(each);
      if (schema.column(each).isPresent() || !directed.matches()) {
        query = query.orderBy(each);
      } else if (directed.group(2).equalsIgnoreCase("asc")) {
        query = query.orderBy(directed.group(1));
      } else {
        query = query.orderByDescending(directed.group(1));
      }
    }
    return query.limit(limit.value());
  }
}
