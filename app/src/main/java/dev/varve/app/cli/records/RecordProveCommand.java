package dev.varve.app.cli.records;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.TableOption;
import dev.varve.app.json.ProofResponse;
import dev.varve.audit.AsOf;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve record prove}: prints a proof that the ledger recorded one version of a row. */
@Command(
    description = {
      "Print a proof of a row, as JSON, that `ledger verify --proof` checks with no store.",
      "It holds the row's values. The table's audit level must be private or versions."
    },
    footer = "varve record prove --table people ann@example.com > ann.proof")
public final class RecordProveCommand implements CliCommand {
  @Mixin private TableOption table = new TableOption();

  @Mixin private KeyArguments key = new KeyArguments();

  @Mixin private AsOfOption asOf = new AsOfOption();

  @Option(
      names = "--size",
      paramLabel = "N",
      description = "Lead to the checkpoint of this size. Default: the present one.")
  private long size;

  @Override
  public ExitStatus run(CommandContext call) {
    AsOf when = asOf.point().orElse(AsOf.latest());
    call.out()
        .json(
            ProofResponse.of(
                call.tenant().audit(table.name()).proveAsOf(when, size, key.values.toArray())));
    return ExitStatus.DONE;
  }
}
