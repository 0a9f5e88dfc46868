package dev.varve.benchmarks.faults.load;

import static java.util.Objects.requireNonNull;

import dev.varve.benchmarks.lab.Checks;
import dev.varve.encoding.Json;
import dev.varve.ledger.EventType;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.LedgerEntry;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A tenant's ledger, read once. */
record Entries(List<LedgerEntry> all) {
  static Entries of(Ledger ledger) {
    Entries entries = new Entries(ledger.entries().toList());
    for (int i = 1; i < entries.all.size(); i++) {
      Checks.require(
          entries.all.get(i - 1).eventAt() <= entries.all.get(i).eventAt(),
          "the ledger's time never goes back");
    }
    return entries;
  }

  /**
   * The values at a path in the payloads of one type, in order, with each list on the way opened.
   */
  List<String> values(EventType type, String... path) {
    Stream<?> found =
        all.stream()
            .filter(entry -> entry.eventType().equals(type.name()))
            .map(entry -> Json.parse(entry.payloadJson()).toTree());
    for (String name : path) {
      found = found.flatMap(object -> opened(requireNonNull(((Map<?, ?>) object).get(name), name)));
    }
    return found.map(String::valueOf).toList();
  }

  private static Stream<?> opened(Object value) {
    return value instanceof List<?> list ? list.stream() : Stream.of(value);
  }
}
