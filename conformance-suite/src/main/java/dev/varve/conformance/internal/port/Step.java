package dev.varve.conformance.internal.port;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Tuple;

/** One generated call on a store: a committed write, an abandoned write, a read, or a reopening. */
public sealed interface Step {
  record Commit(List<Operation> operations) implements Step {}

  /** A write whose function ends by throwing. */
  record Abandon(List<Operation> operations) implements Step {}

  record Read(List<Operation.Reading> readings) implements Step {}

  record Reopen() implements Step {}

  static Arbitrary<Step> any() {
    Arbitrary<List<Operation>> operations =
        Arbitraries.<Operation>frequencyOf(
                Tuple.of(2, Operation.changes()), Tuple.of(1, Operation.readings()))
            .list()
            .ofMaxSize(40)
            .withSizeDistribution(net.jqwik.api.RandomDistribution.uniform());
    return Arbitraries.frequencyOf(
        Tuple.of(10, operations.map(Commit::new)),
        Tuple.of(2, operations.map(Abandon::new)),
        Tuple.of(6, Operation.readings().list().ofMaxSize(12).map(Read::new)),
        Tuple.of(1, Arbitraries.just(new Reopen())));
  }
}
