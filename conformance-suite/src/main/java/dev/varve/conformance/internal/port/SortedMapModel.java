package dev.varve.conformance.internal.port;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.conformance.internal.StoreRetry;
import dev.varve.ports.store.Batch;
import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.KeyCount;
import dev.varve.ports.store.Lookup;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.ValueBatch;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The expected contents of a store, as one sorted map for each space of each partition. */
final class SortedMapModel {
  private final Map<PartitionSpace, NavigableMap<String, String>> places = new HashMap<>();

  SortedMapModel copy() {
    SortedMapModel copy = new SortedMapModel();
    places.forEach((space, entries) -> copy.at(space).putAll(entries));
    return copy;
  }

  NavigableMap<String, String> at(PartitionSpace space) {
    return places.computeIfAbsent(space, absent -> new TreeMap<>());
  }

  /** Checks one scan, and whether it says that it reached a limit. */
  void checkScan(
      Snapshot snapshot, HexKeyRange range, boolean reverse, int maxEntries, int maxBytes) {
    NavigableMap<String, String> entries = at(range.space());
    List<String> expected = new ArrayList<>();
    long bytes = 0;
    for (var entry : (reverse ? entries.descendingMap() : entries).entrySet()) {
      if (range.contains(entry.getKey()) && expected.size() < maxEntries && bytes < maxBytes) {
        expected.add(entry.getKey() + "=" + entry.getValue());
        bytes += range.space().partition().name().length() + 1;
        bytes += (entry.getKey().length() + entry.getValue().length()) / 2;
      }
    }
    Scan scan = new Scan(range.range(), reverse, maxEntries, maxBytes);
    Batch batch = snapshot.scan(scan);
    assertThat(batch.entries().stream().map(SortedMapModel::text).toList())
        .as("%s", scan)
        .isEqualTo(expected);
    assertThat(batch.isFull())
        .as("whether %s is full", scan)
        .isEqualTo(expected.size() >= maxEntries || bytes >= maxBytes);
  }

  /** A count, or a read of values, may stop early at a limit, but must then say where. */
  void checkCountAndValues(Snapshot snapshot, HexKeyRange range, int maxKeys, int maxBytes) {
    KeyCount count = snapshot.count(range.range(), maxKeys, maxBytes);
    assertThat(count.keys())
        .as("the count of %s", range)
        .isLessThanOrEqualTo(maxKeys)
        .isEqualTo(valuesThrough(count.last(), range).size());
    ValueBatch batch = snapshot.values(range.range(), maxKeys, maxBytes);
    assertThat(batch.values().stream().map(HexFormat.of()::formatHex))
        .as("the values of %s", range)
        .hasSizeLessThanOrEqualTo(maxKeys)
        .containsExactlyInAnyOrderElementsOf(valuesThrough(batch.last(), range));
  }

  private List<String> valuesThrough(@Nullable Key last, HexKeyRange range) {
    NavigableMap<String, String> all = at(range.space());
    return (last == null ? all : all.headMap(HexFormat.of().formatHex(last.bytes()), true))
        .entrySet().stream()
            .filter(entry -> range.contains(entry.getKey()))
            .map(Map.Entry::getValue)
            .toList();
  }

  /**
   * Checks a lookup whose witness is the span's start, with and without a prefix to its targets.
   */
  void checkLookup(Store store, HexKeyRange range, boolean reverse, int maxEntries) {
    PartitionSpace space = range.space();
    NavigableMap<String, String> entries = at(space);
    for (String prefix : List.of("", "00")) {
      Lookup lookup =
          new Lookup(
              space.key(range.from()), range.range(), reverse, maxEntries, space.key(prefix));
      Lookup.Result result = StoreRetry.call(() -> store.lookUp(lookup));
      assertThat(
              IntStream.range(0, result.entries().size())
                  .mapToObj(
                      i -> text(result.entries().get(i)) + " to " + text(result.targets().get(i)))
                  .toList())
          .as("%s", lookup)
          .isEqualTo(
              (reverse ? entries.descendingMap() : entries)
                  .entrySet().stream()
                      .filter(entry -> range.contains(entry.getKey()))
                      .limit(maxEntries)
                      .map(
                          entry ->
                              entry
                                  + " to "
                                  + entries.getOrDefault(prefix + entry.getValue(), "absent"))
                      .toList());
      assertThat(text(result.witness()))
          .as("the witness of %s", lookup)
          .isEqualTo(entries.getOrDefault(range.from(), "absent"));
    }
  }

  private static String text(byte @Nullable [] value) {
    return value == null ? "absent" : PartitionSpace.hex(value);
  }

  private static String text(Entry entry) {
    return PartitionSpace.hex(entry.key().bytes()) + "=" + PartitionSpace.hex(entry.value());
  }

  /** Checks the full contents of every space of every partition. */
  void checkAll(Snapshot snapshot) {
    for (PartitionSpace space : PartitionSpace.ALL) {
      checkScan(snapshot, HexKeyRange.all(space), false, Integer.MAX_VALUE, Integer.MAX_VALUE);
    }
  }

  void checkAll(Store store) {
    StoreRetry.read(
        store,
        snapshot -> {
          checkAll(snapshot);
          return true;
        });
  }
}
