package dev.varve.app.cli.store;

import dev.varve.backup.Transfer;

/** How much a backup, a restore or a copy transferred. */
record TransferResult(long tenants, long keys, long bytes) {
  static TransferResult of(Transfer transfer) {
    return new TransferResult(transfer.tenants(), transfer.keys(), transfer.bytes());
  }
}
