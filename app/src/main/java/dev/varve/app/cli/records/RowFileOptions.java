package dev.varve.app.cli.records;

import dev.varve.Tenant;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.input.rows.CsvDialect;
import dev.varve.app.input.rows.DateOrder;
import dev.varve.app.input.rows.DecimalMark;
import dev.varve.app.input.rows.RowFile;
import dev.varve.app.json.WrittenResponse;
import dev.varve.lint.spi.text.TextFile;
import dev.varve.schema.TableSchema;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A file of rows for a table, with the options for reading it, as a picocli mixin. */
final class RowFileOptions {
  @Mixin private PinnedTableOption table = new PinnedTableOption();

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
      names = "--dialect",
      paramLabel = "plain|varve",
      description = "Whether CSV has the escapes of Varve's export, such as '=1 for =1.")
  private @Nullable CsvDialect dialect;

  @Option(
      names = "--ignore-unknown-columns",
      description = "Leave out the file's columns that the table lacks.")
  private boolean ignoreUnknown;

  /** Writes the rows, and prints how many there were. */
  ExitStatus write(CommandContext call, RowBatchWriter.Mode mode) {
    Tenant tenant = call.tenant();
    TableSchema schema =
        table.ref().pin() == null
            ? tenant.catalog().describe(table.name()).schema()
            : call.tenant().recordAccess().schema(table.ref());
    TextFile source = call.files().named(file);
    RowFile rows = new RowFile(source, schema, dateOrder, decimal);
    if (dialect != null) {
      rows.useDialect(dialect);
    }
    if (ignoreUnknown) {
      rows.ignoreUnknownColumns();
    }
    long written;
    try (ProgressMeter progress = call.notices().progress("Writing", "rows")) {
      RowBatchWriter batches =
          new RowBatchWriter(table.rows(tenant), mode, source, progress::advance);
      written = batches.write(rows);
    }
    call.out()
        .result(
            new WrittenResponse(table.name(), written),
            TextStyle.PLAIN,
            "Wrote " + HumanFormat.count(written, "row", "rows") + " to " + table.name() + ".");
    return ExitStatus.DONE;
  }
}
