package dev.varve.app.cli.records;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.json.RowErrors;
import dev.varve.records.Filter;
import dev.varve.records.Row;
import dev.varve.records.Update;
import dev.varve.schema.TableSchema;
import dev.varve.spi.RecordTenant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve record update}: changes some columns of one row, and prints the new row. */
@Command(
    description = "Set some columns of the row that has a key, or add to them, and print the row.",
    footer = {
      "varve record update --table clients c-1 --set 'name=Harbour Bakery Ltd' --set email=null",
      "varve record update --table accounts a-1 --add balance=-10 --where 'balance>=10'"
    })
public final class RecordUpdateCommand implements CliCommand {
  @Mixin private PinnedTableOption table = new PinnedTableOption();
  @Mixin private KeyArguments key = new KeyArguments();

  @Option(
      names = "--set",
      paramLabel = "COLUMN=VALUE",
      description = "Repeatable. The value null is no value, and 'null' in quotes is text.")
  private List<String> values = new ArrayList<>();

  @Option(
      names = "--add",
      paramLabel = "COLUMN=NUMBER",
      description = "Repeatable. The sum is exact, and null counts as 0.")
  private List<String> amounts = new ArrayList<>();

  @Mixin private FilterOptions condition = new FilterOptions();

  @Override
  public ExitStatus run(CommandContext call) {
    RecordTenant tenant = call.tenant();
    TableSchema schema = tenant.recordAccess().schema(table.ref());
    Update update =
        Update.of(
            AssignmentParser.parse("--set", values, schema),
            AssignmentParser.parse("--add", amounts, schema));
    Filter filter = condition.filter(schema);
    Row row =
        table
            .rows(tenant)
            .update(filter == null ? update : update.onlyIf(filter), key.values.toArray())
            .orElseThrow(() -> RowErrors.noSuchRow("update", table.name(), key.values));
    RowPrinter.print(call.out(), Stream.of(row));
    return ExitStatus.DONE;
  }
}
