package dev.varve.app.cli.ledger;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.LedgerKeyResponse;
import dev.varve.ledger.LedgerKey;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code varve ledger key}: prints or rotates the key that signs ledger checkpoints. */
@Command(
    description = "Print the public key that signs the store's checkpoints.",
    footer = "varve ledger key > varve.pub")
public final class LedgerKeyCommand implements CliCommand {
  @Option(names = "--rotate", description = "Make a new key sign from now on, and print that.")
  private boolean rotate;

  @Option(names = "--all", description = "Also print the earlier keys, which old checkpoints need.")
  private boolean all;

  @Override
  public ExitStatus run(CommandContext call) {
    List<LedgerKey> keys = rotate ? List.of(call.varve().rotateLedgerKey()) : List.of();
    if (all || !rotate) {
      keys = call.tenant().ledger().keys();
    }
    for (LedgerKey key : all ? keys : keys.subList(0, 1)) {
      call.out().result(LedgerKeyResponse.of(key), TextStyle.PLAIN, key.toString());
    }
    if (rotate) {
      call.notices()
          .note("Servers that have another home need the new file in ledger-keys/ to sign.");
    }
    return ExitStatus.DONE;
  }
}
