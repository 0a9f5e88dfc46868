package dev.varve.conformance.internal.port;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.conformance.internal.Retry;
import dev.varve.ports.store.Batch;
import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Store;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** What a store should hold, as plainly as it can be said. */
final class Model {
  private final Map<Place, NavigableMap<String, String>> places = new HashMap<>();

  Model copy() {
    Model copy = new Model();
    places.forEach((place, entries) -> copy.at(place).putAll(entries));
    return copy;
  }

  NavigableMap<String, String> at(Place place) {
    return places.computeIfAbsent(place, absent -> new TreeMap<>());
  }

  /** Checks one scan, and whether it says that it reached a limit. */
  void checkScan(Snapshot snapshot, Span span, boolean reverse, int maxEntries, int maxBytes) {
    NavigableMap<String, String> entries = at(span.place());
    List<String> expected = new ArrayList<>();
    long bytes = 0;
    for (var entry : (reverse ? entries.descendingMap() : entries).entrySet()) {
      if (span.contains(entry.getKey()) && expected.size() < maxEntries && bytes < maxBytes) {
        expected.add(entry.getKey() + "=" + entry.getValue());
        bytes += span.place().partition().name().length() + 1;
        bytes += (entry.getKey().length() + entry.getValue().length()) / 2;
      }
    }
    Scan scan = new Scan(span.range(), reverse, maxEntries, maxBytes);
    Batch batch = snapshot.scan(scan);
    assertThat(batch.entries().stream().map(Model::text).toList())
        .as("%s", scan)
        .isEqualTo(expected);
    assertThat(batch.isFull())
        .as("whether %s is full", scan)
        .isEqualTo(expected.size() >= maxEntries || bytes >= maxBytes);
  }

  private static String text(Entry entry) {
    return Place.hex(entry.key().bytes()) + "=" + Place.hex(entry.value());
  }

  /** Checks every place. */
  void checkAll(Snapshot snapshot) {
    for (Place place : Place.ALL) {
      checkScan(snapshot, Span.all(place), false, Integer.MAX_VALUE, Integer.MAX_VALUE);
    }
  }

  void checkAll(Store store) {
    Retry.read(
        store,
        snapshot -> {
          checkAll(snapshot);
          return true;
        });
  }
}
