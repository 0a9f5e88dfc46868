package dev.varve.app.cli.imports;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.input.rows.EpochUnit;
import dev.varve.imports.spi.CopyCounts;
import dev.varve.imports.spi.CopyListener;
import dev.varve.imports.spi.ImportSource;
import dev.varve.imports.spi.RowRejection;
import dev.varve.imports.spi.TableImport;
import dev.varve.ports.spi.sql.SqlEngine;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code varve catalog import}: imports tables from an SQL database or a script, or their whole
 * history from migrations.
 */
@Command(
    description =
        "Bring in the tables of a database or a script, or their whole past from migrations.",
    footer = "varve catalog import migrations/")
public final class CatalogImportCommand implements CliCommand {
  @Mixin private SourceArgument source = new SourceArgument();

  @Option(names = "--with-rows", description = "Copy the rows too. Exits 1 if one does not fit.")
  private boolean withRows;

  @Option(
      names = "--epoch",
      paramLabel = EpochUnit.LABEL,
      description = "What a whole number in a DATETIME column counts since 1970.")
  private @Nullable EpochUnit epoch;

  @Option(
      names = "--allow-breaking",
      description = "Let rows lose the values of columns and tables that the source lacks.")
  private boolean allowBreaking;

  @Override
  public ExitStatus run(CommandContext call) {
    SqlEngine.Access access = withRows ? SqlEngine.Access.SNAPSHOT : SqlEngine.Access.READ;
    ImportReport report = new ImportReport(call, withRows);
    return source.read(
        call,
        access,
        found -> {
          for (TableImport table : TableImport.into(call.tenant(), found, allowBreaking)) {
            report.add(table, withRows ? copy(call, found, table, report) : CopyCounts.NONE);
          }
          return report.print();
        });
  }

  private CopyCounts copy(
      CommandContext call, ImportSource found, TableImport table, ImportReport report) {
    ChronoUnit unit = epoch == null ? null : epoch.unit();
    try (ProgressMeter progress = call.notices().progress("Copying " + table.table(), "rows")) {
      return table.copyRows(
          call.tenant(),
          found,
          unit,
          new CopyListener() {
            @Override
            public void advanced() {
              progress.advance(1);
            }

            @Override
            public void rejected(RowRejection rejection) {
              report.reject(rejection);
            }
          });
    }
  }
}
