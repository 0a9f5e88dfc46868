package dev.varve.storage.internal;

import dev.varve.ports.store.Batch;
import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Lookup;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot served by a single {@link Store#lookUp} call, which answers one index scan and reads
 * of the keys that its entries point to. Any other read throws {@link LookupMissException}, and the
 * caller must start again on an ordinary snapshot.
 */
final class LookupSnapshot implements Snapshot {
  /** Bounds the size of the reply, since each entry may point to a value of 100 KB. */
  private static final int MAX_ENTRIES = 260;

  /** Thrown for a read that the single lookup cannot answer. */
  static final class LookupMissException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    LookupMissException() {
      super(null, null, false, false);
    }
  }

  private final Store store;
  private final Key witness;
  private final Predicate<byte @Nullable []> expected;
  private final Key targets;
  private final List<Key> found = new ArrayList<>();
  private List<byte @Nullable []> values = List.of();
  private boolean used;
  private int served;

  /**
   * The snapshot answers only if the key {@code witness}, which the same call reads, has the
   * expected value.
   */
  LookupSnapshot(Store store, Key witness, Predicate<byte @Nullable []> expected, Key targets) {
    this.store = store;
    this.witness = witness;
    this.expected = expected;
    this.targets = targets;
  }

  /** Whether the witness has been checked. */
  boolean wasUsed() {
    return used;
  }

  @Override
  public Batch scan(Scan scan) {
    if (used) {
      throw new LookupMissException();
    }
    used = true;
    Lookup lookup =
        new Lookup(
            witness,
            scan.range(),
            scan.reverse(),
            Math.min(scan.maxEntries(), MAX_ENTRIES),
            targets);
    Lookup.Result result = store.lookUp(lookup);
    Batch batch = scan.newBatch();
    for (Entry entry : result.entries()) {
      if (!batch.isFull()) {
        batch.add(entry);
        found.add(lookup.targetOf(entry));
      }
    }
    if (!expected.test(result.witness()) || (found.size() == MAX_ENTRIES && !batch.isFull())) {
      throw new LookupMissException();
    }
    values = result.targets();
    return batch;
  }

  @Override
  @SuppressWarnings("NullAway") // javac 17 hides another module's type annotations
  public List<byte @Nullable []> getAll(List<Key> keys) {
    List<byte @Nullable []> answers = new ArrayList<>(keys.size());
    for (Key key : keys) {
      // Keys are usually requested in the order that the scan found them.
      int place =
          served < found.size() && found.get(served).equals(key) ? served : found.indexOf(key);
      if (place < 0) {
        throw new LookupMissException();
      }
      answers.add(values.get(place));
      served = place + 1;
    }
    return answers;
  }
}
