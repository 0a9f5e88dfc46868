package dev.varve.conformance.cli;

import dev.varve.ports.store.Batch;
import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Snapshot;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;

/** The reading half of {@link BrokenStore}. */
record BrokenSnapshot(Supplier<NavigableMap<Key, byte[]>> data, StoreFlaw flaw, Set<Key> seen)
    implements Snapshot {
  @Override
  public List<byte[]> getAll(List<Key> keys) {
    seen.addAll(keys);
    return keys.stream()
        .map(key -> data.get().get(key))
        .map(
            value ->
                flaw == StoreFlaw.EMPTY_VALUE_AS_ABSENT && value != null && value.length == 0
                    ? null
                    : value)
        .toList();
  }

  @Override
  public Batch scan(Scan scan) {
    Range range = scan.range();
    Key from = range.keyOf(range.storedFrom());
    Key to = range.keyOf(range.storedTo());
    if (flaw == StoreFlaw.LEAK_BETWEEN_PARTITIONS
        && range.storedTo().length == range.partition().name().length() + 1) {
      // As if the name had no terminator, so that "a" runs on into "ab".
      byte[] end = range.storedTo().clone();
      end[end.length - 1] = (byte) 0xff;
      to = range.keyOf(end);
    }
    NavigableMap<Key, byte[]> found =
        data.get().subMap(from, true, to, flaw == StoreFlaw.INCLUSIVE_RANGE_END);
    if (flaw == StoreFlaw.SIGNED_BYTE_ORDER) {
      NavigableMap<Key, byte[]> signed =
          new TreeMap<>(Comparator.comparing(Key::stored, Arrays::compare));
      signed.putAll(found);
      found = signed;
    }
    Batch batch = scan.newBatch();
    for (var entry : (scan.reverse() ? found.descendingMap() : found).entrySet()) {
      int size = batch.entries().size();
      boolean full =
          flaw == StoreFlaw.IGNORED_BYTE_LIMIT ? size >= scan.maxEntries() : batch.isFull();
      if (full || (flaw == StoreFlaw.SHORT_SCAN && size == 5_000)) {
        break;
      }
      seen.add(entry.getKey());
      batch.add(new Entry(entry.getKey(), entry.getValue()));
    }
    return batch;
  }
}
