package dev.varve.app.cli.records;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.DeletedResponse;
import dev.varve.app.json.RowErrors;
import dev.varve.error.spi.Errors;
import dev.varve.records.Filter;
import dev.varve.records.spi.DeleteFilters;
import dev.varve.records.spi.TableRef;
import dev.varve.spi.RecordTenant;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code varve record delete}: deletes a row by its key, or any number of rows by a filter. */
@Command(
    description = {
      "Delete the row that has a key, or all rows that meet some conditions.",
      "Those are deleted in batches. If that is interrupted, run the command again."
    },
    footer = {
      "varve record delete --table clients c-1",
      "varve record delete --table clients --where 'joined<2026-01-01'"
    })
public final class RecordDeleteCommand implements CliCommand {
  @Mixin private PinnedTableOption table = new PinnedTableOption();

  @Parameters(arity = "0..*", paramLabel = "KEY", description = KeyArguments.DESCRIPTION)
  private List<String> key = new ArrayList<>();

  @Mixin private FilterOptions selection = new FilterOptions();

  @Option(names = "--all", description = "Delete every row.")
  private boolean all;

  @Override
  public ExitStatus run(CommandContext call) {
    if (key.isEmpty() == (selection.isEmpty() && !all)) {
      throw Errors.invalid(
          "delete from table " + table.name(),
          key.isEmpty() ? "no rows are named" : "the rows are named in two ways",
          "Give either a KEY, or --where or --filter, or --all");
    }
    long deleted = key.isEmpty() ? deleteSelected(call.tenant()) : deleteOne(call.tenant());
    call.out()
        .result(
            new DeletedResponse(table.name(), deleted),
            TextStyle.PLAIN,
            "Deleted " + HumanFormat.count(deleted, "row", "rows") + " from " + table.name() + ".");
    return ExitStatus.DONE;
  }

  private long deleteOne(RecordTenant tenant) {
    if (!table.rows(tenant).delete(key.toArray())) {
      throw RowErrors.noSuchRow("delete", table.name(), key);
    }
    return 1;
  }

  private long deleteSelected(RecordTenant tenant) {
    TableRef rows = table.ref();
    Filter filter = selection.filter(tenant.recordAccess().schema(rows));
    return tenant.recordAccess().deleteWhere(rows, DeleteFilters.choose(table.name(), filter, all));
  }
}
