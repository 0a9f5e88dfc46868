package dev.varve.app.cli.records;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.TableOption;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.ErasureResponse;
import dev.varve.audit.Erasure;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve record erase}: removes a row with all its traces. */
@Command(
    description = {
      "Erase a row with its versions, parked events and every other trace. This cannot be undone.",
      "The table's audit level must be private or versions."
    },
    footer = "varve record erase --table people ann@example.com")
public final class RecordEraseCommand implements CliCommand {
  @Mixin private TableOption table = new TableOption();

  @Mixin private KeyArguments key = new KeyArguments();

  @Override
  public ExitStatus run(CommandContext call) {
    Erasure erasure = call.tenant().audit(table.name()).erase(key.values.toArray());
    erasure.warnings().forEach(call.notices()::warn);
    ErasureResponse response = ErasureResponse.of(table.name(), key.values, erasure);
    call.out()
        .result(
            response,
            TextStyle.PLAIN,
            "Erased %s, %s, %s and %s from %s%s."
                .formatted(
                    HumanFormat.count(erasure.rowExisted() ? 1 : 0, "row", "rows"),
                    HumanFormat.count(erasure.versions(), "version", "versions"),
                    HumanFormat.count(erasure.parkedEvents(), "parked event", "parked events"),
                    HumanFormat.count(
                        erasure.idempotentResults(), "idempotent result", "idempotent results"),
                    table.name(),
                    response.seq() == null ? "" : ", in ledger entry " + response.seq()));
    call.out()
        .say(TextStyle.QUIET, "Earlier backups, and copies of the table, still hold the row.");
    return ExitStatus.DONE;
  }
}
