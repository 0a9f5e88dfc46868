package dev.varve.ports.store;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One consistent view of a store. For one thread, and only inside the call that made it. */
public interface Snapshot {
  /** The value of each key, in order, with null for one that is absent. One round trip. */
  List<byte @Nullable []> getAll(List<Key> keys);

  /** The entries that a scan asks for, in its order. */
  Batch scan(Scan scan);

  /** The value of one key, or null. */
  default byte @Nullable [] get(Key key) {
    return getAll(List.of(key)).get(0);
  }

  /**
   * Counts the first keys of a range, up to {@code maxKeys}. A backend overrides it if its database
   * can count without sending the entries, and then ignores {@code maxBytes}.
   */
  default KeyCount count(Range range, int maxKeys, int maxBytes) {
    Batch batch = scan(new Scan(range, false, maxKeys, maxBytes));
    int keys = batch.entries().size();
    return new KeyCount(
        keys, batch.isFull() ? batch.entries().get(keys - 1).key() : null, batch.bytes());
  }

  /**
   * The values of the first keys of a range, within the limits of a {@link Scan}. A backend
   * overrides it if that is quicker without the keys and their order.
   */
  default ValueBatch values(Range range, int maxKeys, int maxBytes) {
    Batch batch = scan(new Scan(range, false, maxKeys, maxBytes));
    List<Entry> entries = batch.entries();
    return new ValueBatch(
        entries.stream().map(Entry::value).toList(),
        batch.isFull() ? entries.get(entries.size() - 1).key() : null);
  }
}
