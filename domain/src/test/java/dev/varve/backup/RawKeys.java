package dev.varve.backup;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.storage.internal.Keyspace;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and edits a store's keys behind Varve's back. */
final class RawKeys {
  private RawKeys() {}

  /** Every key of the system and of this tenant. */
  static NavigableMap<Key, Bytes> of(Store store, Partition tenant) {
    NavigableMap<Key, Bytes> keys = new TreeMap<>();
    for (Partition partition : List.of(Partition.SYSTEM, tenant)) {
      for (Space space : Space.values()) {
        Scan all =
            new Scan(Range.all(partition, space), false, Integer.MAX_VALUE, Integer.MAX_VALUE);
        store
            .read(snapshot -> snapshot.scan(all))
            .entries()
            .forEach(entry -> keys.put(entry.key(), Bytes.wrap(entry.value())));
      }
    }
    return keys;
  }

  /** Gives the key this value, or removes it. */
  static void set(Store store, Key key, @Nullable Bytes value) {
    Range only =
        Range.of(
            key.partition(), key.space(), key.bytes(), Bytes.wrap(key.bytes()).plus(0).array());
    store.write(
        Set.of(key.partition()),
        transaction -> {
          if (key.space() == Space.LOG) {
            transaction.expire(only);
            if (value != null) {
              transaction.append(key, value.array());
            }
          } else if (value == null) {
            transaction.delete(key);
          } else {
            transaction.put(key, value.array());
          }
          return true;
        });
  }

  /** Takes every key of these families back to what it was. */
  static void rollBack(
      Store store, Partition tenant, Map<Key, Bytes> earlier, Keyspace.Family... families) {
    Set<Key> keys = new TreeSet<>(earlier.keySet());
    keys.addAll(of(store, tenant).keySet());
    for (Key key : keys) {
      if (Stream.of(families)
          .anyMatch(family -> family.has(key.space(), Bytes.wrap(key.bytes())))) {
        set(store, key, earlier.get(key));
      }
    }
  }
}
