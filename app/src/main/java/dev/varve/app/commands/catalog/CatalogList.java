package dev.varve.app.commands.catalog;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.cli.LimitOption;
import dev.varve.app.json.CatalogShapes;
import dev.varve.app.output.Layout;
import dev.varve.app.output.Phrases;
import dev.varve.app.output.Style;
import dev.varve.catalog.TableInfo;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve catalog list}: lists the tenant's tables. */
@Command(description = "List the tenant's tables.", footer = "varve catalog list --tenant acme")
public final class CatalogList implements Action {
  @Mixin private LimitOption limit = new LimitOption();

  @Override
  public Exit run(Invocation call) {
    Layout<TableInfo> layout =
        new Layout<TableInfo>()
            .column("TABLE", TableInfo::name)
            .column("GENERATION", TableInfo::generation)
            .column("FINGERPRINT", TableInfo::fingerprint, table -> Style.ACCENT)
            .column("COLUMNS", table -> table.schema().columns().size())
            .column("INDEXES", table -> table.schema().indexes().size());
    List<TableInfo> tables = call.tenant().catalog().list();
    if (tables.stream().anyMatch(table -> table.backfilledRows().isPresent())) {
      layout.column(
          "BACKFILLED",
          table ->
              table.backfilledRows().isPresent()
                  ? Phrases.count(table.backfilledRows().getAsLong(), "row", "rows") + " so far"
                  : "");
    }
    call.out().list(tables.stream().limit(limit.value()), CatalogShapes::table, layout);
    if (tables.isEmpty()) {
      call.out().say(Style.QUIET, "No tables. Declare one with: varve catalog ensure FILE");
    }
    return Exit.DONE;
  }
}
