package dev.varve.conformance.internal.product;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.Tuple;

/** Generates random scripts of API calls, as a weighted mix of every area of the API. */
public final class ScriptGenerator {
  private ScriptGenerator() {}

  public static Arbitrary<List<ApiCall>> scripts() {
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
  static List<ApiCall> opening() {
    List<ApiCall> calls = new ArrayList<>();
    TenantTable.TENANTS.forEach(tenant -> calls.add(TenantCalls.create(tenant)));
    for (TenantTable table : TenantTable.ALL) {
      calls.add(CatalogCalls.ensure(table, ScriptSchemas.Variant.FIRST, false, false));
    }
    return calls;
  }

  /** The calls that end every script: they read all the rows and history that it left. */
  static List<ApiCall> closing() {
    List<ApiCall> calls = new ArrayList<>();
    for (TenantTable table : TenantTable.ALL) {
      calls.add(RecordCalls.list(table, 0));
      calls.add(CatalogCalls.history(table, 0, false, 0));
    }
    return calls;
  }
}
