package dev.varve.conformance.internal.product;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.Tuple;

/** Every subject of the product, and how often a script calls on it. */
public final class Calls {
  private Calls() {}

  public static Arbitrary<List<Call>> scripts() {
    return Arbitraries.frequencyOf(
            Tuple.of(2, TenantCalls.any()),
            Tuple.of(3, LedgerCalls.any()),
            Tuple.of(5, TelemetryCalls.any()),
            Tuple.of(7, CatalogCalls.any()),
            Tuple.of(5, BatchCalls.any()),
            Tuple.of(4, EventCalls.any()),
            Tuple.of(2, QueryCalls.any()),
            Tuple.of(3, TransactionCalls.any()),
            Tuple.of(1, FleetCalls.any()),
            Tuple.of(13, RecordCalls.any()))
        .list()
        .ofMaxSize(60)
        .withSizeDistribution(RandomDistribution.uniform());
  }

  /** What every script starts with, so that most of its calls find something to work on. */
  static List<Call> opening() {
    List<Call> calls = new ArrayList<>();
    Target.TENANTS.forEach(tenant -> calls.add(TenantCalls.create(tenant)));
    for (Target target : Target.ALL) {
      calls.add(CatalogCalls.ensure(target, Schemas.Variant.FIRST, false, false));
    }
    return calls;
  }

  /** What every script ends with: a look at all that it left. */
  static List<Call> closing() {
    List<Call> calls = new ArrayList<>();
    for (Target target : Target.ALL) {
      calls.add(RecordCalls.list(target, 0));
      calls.add(CatalogCalls.history(target, 0, false, 0));
    }
    return calls;
  }
}
