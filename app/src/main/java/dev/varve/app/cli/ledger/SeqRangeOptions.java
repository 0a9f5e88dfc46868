package dev.varve.app.cli.ledger;

import picocli.CommandLine.Option;

/**
 * The {@code --from} and {@code --to} options, which select ledger entries by sequence number, as a
 * picocli mixin.
 */
final class SeqRangeOptions {
  @Option(names = "--from", paramLabel = "N", description = "The first entry. Default: 1.")
  long from = 1;

  @Option(names = "--to", paramLabel = "N", description = "The last entry. Default: the newest.")
  long to = Long.MAX_VALUE;
}
