package dev.varve.app.cli.catalog;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.NoticePrinter;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.output.TextTable;
import dev.varve.error.spi.Errors;
import dev.varve.exports.spi.ExportListener;
import dev.varve.exports.spi.SqliteExport;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code varve catalog export}: writes tables and their rows as a plain SQLite database. */
@Command(
    description = "Write the tables as a plain SQLite database, for sqlite3, DuckDB or a BI tool.",
    footer = {"varve catalog export shop.db", "varve catalog export fleet.db --all-tenants"})
public final class CatalogExportCommand implements CliCommand {
  @Parameters(paramLabel = "FILE", description = "A new file, or an earlier export to replace.")
  private String file = "";

  @Option(names = "--table", paramLabel = "TABLE", description = "Only this table. Repeatable.")
  private List<String> tables = new ArrayList<>();

  @Option(
      names = "--all-tenants",
      description = "Write every tenant's rows, with a column that names the tenant.")
  private boolean allTenants;

  /** One table in the file. */
  record ExportedTable(String table, long rows) {}

  @Override
  public ExitStatus run(CommandContext call) {
    if (allTenants && call.settings().namedTenant() != null) {
      throw Errors.invalid("export", "both --tenant and --all-tenants are given", "Give one");
    }
    ExportFile target = new ExportFile(file);
    SqliteExport export =
        allTenants
            ? SqliteExport.ofAllTenants(call.localVarve("export every tenant"))
            : SqliteExport.of(call.tenant());
    if (!tables.isEmpty()) {
      export.keepOnly(tables);
    }
    List<ExportedTable> done = new ArrayList<>();
    try (ProgressMeter progress = call.notices().progress("Exporting", "rows")) {
      target.write(
          database -> export.writeTo(database, new ExportProgress(call.notices(), progress, done)));
    }
    call.out()
        .list(
            done.stream(),
            table -> table,
            new TextTable<ExportedTable>()
                .column("table", ExportedTable::table)
                .column("rows", ExportedTable::rows));
    long rows = done.stream().mapToLong(ExportedTable::rows).sum();
    call.out()
        .say(
            TextStyle.GOOD,
            "Exported %s and %s to %s."
                .formatted(
                    HumanFormat.count(done.size(), "table", "tables"),
                    HumanFormat.count(rows, "row", "rows"),
                    file));
    return ExitStatus.DONE;
  }

  private record ExportProgress(
      NoticePrinter notices, ProgressMeter meter, List<ExportedTable> done)
      implements ExportListener {
    @Override
    public void advanced(long rows) {
      meter.advance(rows);
    }

    @Override
    public void warn(String warning) {
      notices.warn(warning);
    }

    @Override
    public void exported(String table, long rows) {
      done.add(new ExportedTable(table, rows));
    }
  }
}
