package dev.varve.app.cli.ledger;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.json.ProofResponse;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.Proof;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code varve ledger prove}: prints a Merkle proof that an entry is in the ledger, or that the
 * ledger has only grown.
 */
@Command(
    description = "Print a proof, as JSON, that `ledger verify --proof` checks with no store.",
    footer = "varve ledger prove --seq 42 > 42.proof")
public final class LedgerProveCommand implements CliCommand {
  @Option(names = "--seq", paramLabel = "N", description = "Prove that entry N is in the ledger.")
  private @Nullable Long seq;

  @Option(
      names = "--since-size",
      paramLabel = "N",
      description = "Prove that the ledger only grew since it had N entries.")
  private @Nullable Long sinceSize;

  @Option(
      names = "--size",
      paramLabel = "N",
      description = "Lead to the checkpoint of this size. Default: the present one.")
  private long size;

  @Mixin private LedgerOption which = new LedgerOption();

  @Override
  public ExitStatus run(CommandContext call) {
    Proof proof;
    if (seq != null && sinceSize == null) {
      proof = which.of(call).proveInclusion(seq, size);
    } else if (sinceSize != null && seq == null) {
      proof = which.of(call).proveConsistency(sinceSize, size);
    } else {
      throw Errors.invalid(
          "make a proof",
          "it is of one entry or since one size",
          "Give either --seq or --since-size");
    }
    call.out().json(ProofResponse.of(proof));
    return ExitStatus.DONE;
  }
}
