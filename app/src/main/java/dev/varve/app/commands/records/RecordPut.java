package dev.varve.app.commands.records;

import dev.varve.Tenant;
import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.cli.TableOption;
import dev.varve.app.files.TextFile;
import dev.varve.app.json.RecordShapes;
import dev.varve.app.output.Phrases;
import dev.varve.app.output.Progress;
import dev.varve.app.output.Style;
import dev.varve.app.rows.DateOrder;
import dev.varve.app.rows.DecimalMark;
import dev.varve.app.rows.RowFile;
import dev.varve.schema.TableSchema;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code varve record put}: inserts or replaces the rows in a JSON or CSV file. */
@Command(
    description = {
      "Insert or replace the rows in a file.",
      "They are written in batches of up to 1,000, each all or nothing."
    },
    footer = "varve record put --table clients clients.csv")
public final class RecordPut implements Action {
  @Mixin private TableOption table = new TableOption();

  @Parameters(
      paramLabel = "FILE",
      description = "JSON, JSON Lines, or CSV with a header. - is standard input.")
  private String file = "";

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy",
      description = "How to read a date such as 03/04/2026.")
  private @Nullable DateOrder dateOrder;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, for a number such as 1,234.")
  private @Nullable DecimalMark decimal;

  @Option(
      names = "--ignore-unknown-columns",
      description = "Leave out the file's columns that the table lacks.")
  private boolean ignoreUnknown;

  @Override
  public Exit run(Invocation call) {
    Tenant tenant = call.tenant();
    TableSchema schema = tenant.catalog().describe(table.name()).schema();
    TextFile source = call.files().named(file);
    RowFile rows = new RowFile(source, schema, dateOrder, decimal);
    if (ignoreUnknown) {
      rows.ignoreUnknownColumns();
    }
    long written;
    try (Progress progress = call.notices().progress("Writing", "rows")) {
      RowBatches batches = new RowBatches(tenant.table(table.name()), source, progress::advance);
      written = batches.write(rows);
    }
    call.out()
        .result(
            RecordShapes.written(table.name(), written),
            Style.PLAIN,
            "Wrote " + Phrases.count(written, "row", "rows") + " to " + table.name() + ".");
    return Exit.DONE;
  }
}
