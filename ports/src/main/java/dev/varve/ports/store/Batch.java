package dev.varve.ports.store;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The result of a {@link Scan}. */
public final class Batch {
  private final Scan scan;
  private final List<Entry> entries = new ArrayList<>();
  private long bytes;

  Batch(Scan scan) {
    this.scan = scan;
  }

  /** Adds the next entry in the scan's order. */
  public void add(Entry entry) {
    entries.add(entry);
    bytes += entry.size();
  }

  /** Whether a limit was reached. If not, the scan has seen its whole range. */
  public boolean isFull() {
    return entries.size() >= scan.maxEntries() || bytes >= scan.maxBytes();
  }

  /** What the entries count toward {@link Scan#maxBytes}. */
  public long bytes() {
    return bytes;
  }

  /** The entries so far, as a view. */
  public List<Entry> entries() {
    return Collections.unmodifiableList(entries);
  }
}
