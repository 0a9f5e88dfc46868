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

/**
 * One generated operation inside a write, such as a put or a scan, applied to both the store and
 * the model.
 */
public sealed interface StoreOperation {
  void run(Transaction tx, SortedMapModel model);

  /** An operation that a read can make too. */
  sealed interface ReadOperation extends StoreOperation {
    void check(Snapshot snapshot, SortedMapModel model);

    @Override
    default void run(Transaction tx, SortedMapModel model) {
      check(tx, model);
    }
  }

  /** A key with its partition and space. */
  record LocatedKey(PartitionSpace space, String key) {
    static Arbitrary<LocatedKey> in(Space... spaces) {
      return Combinators.combine(PartitionSpace.in(spaces), PartitionSpace.keys())
          .as(LocatedKey::new);
    }
  }

  /**
   * A put or an append. An append of an existing log key is skipped, since a separate property
   * tests that.
   */
  record Write(LocatedKey locatedKey, String value) implements StoreOperation {
    @Override
    public void run(Transaction tx, SortedMapModel model) {
      Map<String, String> entries = model.at(locatedKey.space());
      if (locatedKey.space().space() == Space.STATE || !entries.containsKey(locatedKey.key())) {
        locatedKey
            .space()
            .write(tx, locatedKey.space().key(locatedKey.key()), PartitionSpace.bytes(value));
        entries.put(locatedKey.key(), value);
      }
    }
  }

  record Delete(LocatedKey locatedKey) implements StoreOperation {
    @Override
    public void run(Transaction tx, SortedMapModel model) {
      tx.delete(locatedKey.space().key(locatedKey.key()));
      model.at(locatedKey.space()).remove(locatedKey.key());
    }
  }

  /** A clear, or an expiry. */
  record Remove(HexKeyRange range) implements StoreOperation {
    @Override
    public void run(Transaction tx, SortedMapModel model) {
      if (range.space().space() == Space.STATE) {
        tx.clear(range.range());
      } else {
        tx.expire(range.range());
      }
      model.at(range.space()).keySet().removeIf(range::contains);
    }
  }

  record Get(List<LocatedKey> keys) implements ReadOperation {
    @Override
    public void check(Snapshot snapshot, SortedMapModel model) {
      checkValues(snapshot.getAll(asked()), model);
    }

    List<Key> asked() {
      return keys.stream().map(locatedKey -> locatedKey.space().key(locatedKey.key())).toList();
    }

    void checkValues(List<?> values, SortedMapModel model) {
      assertThat(
              values.stream()
                  .map(v -> v instanceof byte[] bytes ? PartitionSpace.hex(bytes) : "absent")
                  .toList())
          .as("%s", this)
          .isEqualTo(
              keys.stream()
                  .map(
                      locatedKey ->
                          model.at(locatedKey.space()).getOrDefault(locatedKey.key(), "absent"))
                  .toList());
    }
  }

  record ScanRange(HexKeyRange range, boolean reverse, int maxEntries, int maxBytes)
      implements ReadOperation {
    @Override
    public void check(Snapshot snapshot, SortedMapModel model) {
      model.checkScan(snapshot, range, reverse, maxEntries, maxBytes);
      model.checkCountAndValues(snapshot, range, maxEntries, maxBytes);
    }
  }

  static Arbitrary<StoreOperation> writes() {
    return Combinators.combine(LocatedKey.in(Space.values()), PartitionSpace.values())
        .as(Write::new);
  }

  static Arbitrary<StoreOperation> changes() {
    return Arbitraries.frequencyOf(
        Tuple.of(10, writes()),
        Tuple.of(3, LocatedKey.in(Space.STATE).map(Delete::new)),
        Tuple.of(1, HexKeyRange.in(Space.values()).map(Remove::new)));
  }

  static Arbitrary<ReadOperation> readings() {
    Arbitrary<ReadOperation> gets = LocatedKey.in(Space.values()).list().ofMaxSize(8).map(Get::new);
    Arbitrary<ReadOperation> walks =
        Combinators.combine(
                HexKeyRange.in(Space.values()),
                Arbitraries.of(false, true),
                Arbitraries.of(Integer.MAX_VALUE, 1, 2, 5),
                Arbitraries.oneOf(
                    Arbitraries.just(Integer.MAX_VALUE), Arbitraries.integers().between(1, 30)))
            .as(ScanRange::new);
    return Arbitraries.oneOf(gets, walks);
  }
}
