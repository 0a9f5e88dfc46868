package dev.varve.backup.internal;

import dev.varve.backup.Transfer;
import dev.varve.tenancy.internal.Edit;
import java.util.function.LongConsumer;

/**
 * Counts the tenants, keys and bytes of an export, an import or a copy, and reports the bytes to a
 * progress listener.
 */
public final class Meter implements Transfer {
  private final LongConsumer progress;
  private long tenants;
  private long keys;
  private long bytes;

  public Meter(LongConsumer progress) {
    this.progress = progress;
  }

  void tenant() {
    tenants++;
  }

  void add(Edit edit) {
    int size = edit.key().length() + edit.rest().length();
    keys++;
    bytes += size;
    progress.accept(size);
  }

  /** A meter for work that shows as progress, and not in the totals. */
  Meter aside() {
    return new Meter(progress);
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
