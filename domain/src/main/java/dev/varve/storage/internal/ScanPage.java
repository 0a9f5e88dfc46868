package dev.varve.storage.internal;

import dev.varve.encoding.spi.Bytes;
import java.util.List;

/**
 * One page of a key scan's results.
 *
 * @param more whether the scan stopped at a limit, so that more may follow
 */
public record ScanPage(List<Item> items, boolean more) {
  /** A key and its whole value. */
  public record Item(TypedKey typedKey, Bytes value) {}

  /** The key that the scan stopped at. There is one whenever {@link #more} is true. */
  public Bytes lastKey() {
    return items.get(items.size() - 1).typedKey().key();
  }
}
