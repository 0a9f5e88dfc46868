package dev.varve.app.cli.catalog;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.LimitOption;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.output.TextTable;
import dev.varve.app.json.TableResponse;
import dev.varve.catalog.TableInfo;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve catalog list}: lists the tenant's tables. */
@Command(description = "List the tenant's tables.", footer = "varve catalog list --tenant acme")
public final class CatalogListCommand implements CliCommand {
  @Mixin private LimitOption limit = new LimitOption();

  @Override
  public ExitStatus run(CommandContext call) {
    TextTable<TableInfo> textTable =
        new TextTable<TableInfo>()
            .column("TABLE", TableInfo::name)
            .column("GENERATION", TableInfo::generation)
            .column("FINGERPRINT", TableInfo::fingerprint, table -> TextStyle.ACCENT)
            .column("COLUMNS", table -> table.schema().columns().size())
            .column("INDEXES", table -> table.schema().indexes().size());
    List<TableInfo> tables = call.tenant().catalog().list();
    if (tables.stream().anyMatch(table -> table.backfilledRows().isPresent())) {
      textTable.column(
          "BACKFILLED",
          table ->
              table.backfilledRows().isPresent()
                  ? HumanFormat.count(table.backfilledRows().getAsLong(), "row", "rows") + " so far"
                  : "");
    }
    call.out().list(tables.stream().limit(limit.value()), TableResponse::of, textTable);
    if (tables.isEmpty()) {
      call.out().say(TextStyle.QUIET, "No tables. Declare one with: varve catalog ensure FILE");
    }
    return ExitStatus.DONE;
  }
}
