package dev.varve.ports.store;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The result of {@link Snapshot#values}. */
public final class ValueBatch {
  private final List<byte[]> values;
  private final @Nullable Key last;

  public ValueBatch(List<byte[]> values, @Nullable Key last) {
    this.values = values;
    this.last = last;
  }

  /** The values, in any order. */
  public List<byte[]> values() {
    return values;
  }

  /** The key at which a limit stopped the read, or null if the whole range was read. */
  public @Nullable Key last() {
    return last;
  }
}
