package dev.varve.app.cli.records;

import dev.varve.Tenant;
import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.json.RowErrors;
import dev.varve.error.spi.Errors;
import dev.varve.records.Row;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve record get}: prints a row by its key. */
@Command(
    description = "Print the row that has a key.",
    footer = "varve record get --table clients c-1 --json")
public final class RecordGetCommand implements CliCommand {
  @Mixin private PinnedTableOption table = new PinnedTableOption();
  @Mixin private KeyArguments key = new KeyArguments();

  @Option(
      names = "--many",
      description = "The arguments are several keys, one after another, to read at one instant.")
  private boolean many;

  @Mixin private AsOfOption asOf = new AsOfOption();

  @Override
  public ExitStatus run(CommandContext call) {
    if (many && asOf.point().isPresent()) {
      throw Errors.invalid("get the rows", "--as-of reads one row", "Leave out --many");
    } else if (asOf.point().isPresent() && table.ref().pin() != null) {
      throw Errors.invalid(
          "get the row", "--as-of shows a row as it was written", "Leave out --fingerprint");
    } else if (many) {
      ManyKeys.print(call, table, key.values);
      return ExitStatus.DONE;
    }
    Tenant tenant = call.tenant();
    Object[] values = key.values.toArray();
    Row row =
        asOf.point()
            .map(when -> tenant.audit(table.name()).getAsOf(when, values))
            .orElseGet(() -> table.rows(tenant).get(values))
            .orElseThrow(() -> RowErrors.noSuchRow("get", table.name(), key.values));
    RowPrinter.print(call.out(), Stream.of(row));
    return ExitStatus.DONE;
  }
}
