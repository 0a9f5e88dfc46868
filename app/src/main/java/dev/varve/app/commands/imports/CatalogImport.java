package dev.varve.app.commands.imports;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.output.Progress;
import dev.varve.app.rows.Epoch;
import dev.varve.app.sources.SourceArgument;
import dev.varve.imports.internal.Imported;
import dev.varve.imports.internal.Rejection;
import dev.varve.imports.internal.RowCopy;
import dev.varve.imports.internal.Source;
import dev.varve.ports.internal.sql.SqlEngine;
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
public final class CatalogImport implements Action {
  @Mixin private SourceArgument source = new SourceArgument();

  @Option(names = "--with-rows", description = "Copy the rows too. Exits 1 if one does not fit.")
  private boolean withRows;

  @Option(
      names = "--epoch",
      paramLabel = Epoch.LABEL,
      description = "What a whole number in a DATETIME column counts since 1970.")
  private @Nullable Epoch epoch;

  @Option(
      names = "--allow-breaking",
      description = "Let rows lose the values of columns and tables that the source lacks.")
  private boolean allowBreaking;

  @Override
  public Exit run(Invocation call) {
    SqlEngine.Access access = withRows ? SqlEngine.Access.SNAPSHOT : SqlEngine.Access.READ;
    ImportReport report = new ImportReport(call, withRows);
    return source.read(
        call,
        access,
        found -> {
          for (Imported table : Imported.into(call.tenant(), found, allowBreaking)) {
            boolean copied =
                withRows
                    && table.outcome() != Imported.Outcome.STALE
                    && found.schemas().containsKey(table.table());
            report.add(
                table, copied ? copy(call, found, table.table(), report) : RowCopy.Counts.NONE);
          }
          return report.print();
        });
  }

  private RowCopy.Counts copy(Invocation call, Source found, String table, ImportReport report) {
    ChronoUnit unit = epoch == null ? null : epoch.unit();
    try (Progress progress = call.notices().progress("Copying " + table, "rows")) {
      return RowCopy.run(
          found,
          table,
          call.tenant(),
          unit,
          new RowCopy.Listener() {
            @Override
            public void advanced() {
              progress.advance(1);
            }

            @Override
            public void rejected(Rejection rejection) {
              report.reject(rejection);
            }
          });
    }
  }
}
