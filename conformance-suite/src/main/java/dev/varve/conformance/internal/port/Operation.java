package dev.varve.conformance.internal.port;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.ports.store.Key;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Transaction;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Tuple;

/** One generated operation inside a write, such as a put or a scan, applied to both the store and the model. */
public sealed interface Operation {
  void run(Transaction tx, Model model);

  /** An operation that a read can make too. */
  sealed interface Reading extends Operation {
    void check(Snapshot snapshot, Model model);

    @Override
    default void run(Transaction tx, Model model) {
      check(tx, model);
    }
  }

  /** A key with its partition and space. */
  record At(Place place, String key) {
    static Arbitrary<At> in(Space... spaces) {
      return Combinators.combine(Place.in(spaces), Place.keys()).as(At::new);
    }
  }

  /** A put or an append. An append of an existing log key is skipped, since a separate property tests that. */
  record Write(At at, String value) implements Operation {
    @Override
    public void run(Transaction tx, Model model) {
      Map<String, String> entries = model.at(at.place());
      if (at.place().space() == Space.STATE || !entries.containsKey(at.key())) {
        at.place().write(tx, at.place().key(at.key()), Place.bytes(value));
        entries.put(at.key(), value);
      }
    }
  }

  record Delete(At at) implements Operation {
    @Override
    public void run(Transaction tx, Model model) {
      tx.delete(at.place().key(at.key()));
      model.at(at.place()).remove(at.key());
    }
  }

  /** A clear, or an expiry. */
  record Remove(Span span) implements Operation {
    @Override
    public void run(Transaction tx, Model model) {
      if (span.place().space() == Space.STATE) {
        tx.clear(span.range());
      } else {
        tx.expire(span.range());
      }
      model.at(span.place()).keySet().removeIf(span::contains);
    }
  }

  record Get(List<At> keys) implements Reading {
    @Override
    public void check(Snapshot snapshot, Model model) {
      checkValues(snapshot.getAll(asked()), model);
    }

    List<Key> asked() {
      return keys.stream().map(at -> at.place().key(at.key())).toList();
    }

    void checkValues(List<?> values, Model model) {
      assertThat(
              values.stream()
                  .map(v -> v instanceof byte[] bytes ? Place.hex(bytes) : "absent")
                  .toList())
          .as("%s", this)
          .isEqualTo(
              keys.stream()
                  .map(at -> model.at(at.place()).getOrDefault(at.key(), "absent"))
                  .toList());
    }
  }

  record Walk(Span span, boolean reverse, int maxEntries, int maxBytes) implements Reading {
    @Override
    public void check(Snapshot snapshot, Model model) {
      model.checkScan(snapshot, span, reverse, maxEntries, maxBytes);
    }
  }

  static Arbitrary<Operation> writes() {
    return Combinators.combine(At.in(Space.values()), Place.values()).as(Write::new);
  }

  static Arbitrary<Operation> changes() {
    return Arbitraries.frequencyOf(
        Tuple.of(10, writes()),
        Tuple.of(3, At.in(Space.STATE).map(Delete::new)),
        Tuple.of(1, Span.in(Space.values()).map(Remove::new)));
  }

  static Arbitrary<Reading> readings() {
    Arbitrary<Reading> gets = At.in(Space.values()).list().ofMaxSize(8).map(Get::new);
    Arbitrary<Reading> walks =
        Combinators.combine(
                Span.in(Space.values()),
                Arbitraries.of(false, true),
                Arbitraries.of(Integer.MAX_VALUE, 1, 2, 5),
                Arbitraries.oneOf(
                    Arbitraries.just(Integer.MAX_VALUE), Arbitraries.integers().between(1, 30)))
            .as(Walk::new);
    return Arbitraries.oneOf(gets, walks);
  }
}
