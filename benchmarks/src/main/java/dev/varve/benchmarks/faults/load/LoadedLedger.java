package dev.varve.benchmarks.faults.load;

import static java.util.Objects.requireNonNull;

import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.encoding.Json;
import dev.varve.ledger.EventType;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.LedgerEntry;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** All of a tenant's ledger entries, read once for the clients' checks. */
record LoadedLedger(List<LedgerEntry> all) {
  static LoadedLedger of(Ledger ledger) {
    LoadedLedger loadedLedger = new LoadedLedger(ledger.entries().toList());
    for (int i = 1; i < loadedLedger.all.size(); i++) {
      ResultChecks.require(
          loadedLedger.all.get(i - 1).eventAt() <= loadedLedger.all.get(i).eventAt(),
          "the ledger's time never goes back");
    }
    return loadedLedger;
  }

  /**
   * The values at a path in the payloads of one type, in order, with lists along the path
   * flattened.
   */
  List<String> values(EventType type, String... path) {
    Stream<?> found =
        all.stream()
            .filter(entry -> entry.eventType().equals(type.name()))
            .map(entry -> Json.parse(entry.payloadJson()).toTree());
    for (String name : path) {
      found =
          found.flatMap(object -> flatten(requireNonNull(((Map<?, ?>) object).get(name), name)));
    }
    return found.map(String::valueOf).toList();
  }

  private static Stream<?> flatten(Object value) {
    return value instanceof List<?> list ? list.stream() : Stream.of(value);
  }
}
