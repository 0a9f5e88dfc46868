package dev.varve.backup.internal;

import dev.varve.backup.Transfer;
import dev.varve.storage.internal.KeyEdit;
import java.util.function.LongConsumer;

/**
 * Counts the tenants, keys and bytes of an export, an import or a copy, and reports the bytes to a
 * progress listener.
 */
public final class TransferMeter implements Transfer {
  private final LongConsumer progress;
  private long tenants;
  private long keys;
  private long bytes;

  public TransferMeter(LongConsumer progress) {
    this.progress = progress;
  }

  void tenant() {
    tenants++;
  }

  void add(KeyEdit edit) {
    int size = edit.key().length() + edit.valueOrEnd().length();
    keys++;
    bytes += size;
    progress.accept(size);
  }

  /** A meter for work that shows as progress, and not in the totals. */
  TransferMeter progressOnly() {
    return new TransferMeter(progress);
  }

  @Override
  public long tenants() {
    return tenants;
  }

  @Override
  public long keys() {
    return keys;
  }

  @Override
  public long bytes() {
    return bytes;
  }
}
