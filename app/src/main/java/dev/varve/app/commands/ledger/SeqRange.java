package dev.varve.app.commands.ledger;

import picocli.CommandLine.Option;

/** {@code --from} and {@code --to}, as a picocli mixin. */
final class SeqRange {
  @Option(names = "--from", paramLabel = "N", description = "The first entry. Default: 1.")
  long from = 1;

  @Option(names = "--to", paramLabel = "N", description = "The last entry. Default: the newest.")
  long to = Long.MAX_VALUE;
}
