package dev.varve.conformance.internal.port;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Tuple;

/** One generated call on a store: a committed write, an abandoned write, a read, or a reopening. */
public sealed interface StoreStep {
  record Commit(List<StoreOperation> operations) implements StoreStep {}

  /** A write whose function ends by throwing. */
  record Abandon(List<StoreOperation> operations) implements StoreStep {}

  record Read(List<StoreOperation.ReadOperation> readings) implements StoreStep {}

  record Reopen() implements StoreStep {}

  static Arbitrary<StoreStep> any() {
    Arbitrary<List<StoreOperation>> operations =
        Arbitraries.<StoreOperation>frequencyOf(
                Tuple.of(2, StoreOperation.changes()), Tuple.of(1, StoreOperation.readings()))
            .list()
            .ofMaxSize(40)
            .withSizeDistribution(net.jqwik.api.RandomDistribution.uniform());
    return Arbitraries.frequencyOf(
        Tuple.of(10, operations.map(Commit::new)),
        Tuple.of(2, operations.map(Abandon::new)),
        Tuple.of(6, StoreOperation.readings().list().ofMaxSize(12).map(Read::new)),
        Tuple.of(1, Arbitraries.just(new Reopen())));
  }
}
