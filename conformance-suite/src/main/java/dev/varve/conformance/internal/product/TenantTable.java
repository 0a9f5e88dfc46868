package dev.varve.conformance.internal.product;

import dev.varve.Varve;
import dev.varve.catalog.Catalog;
import dev.varve.records.Row;
import dev.varve.records.Table;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Tuple;

/** The tenant and table that a generated call works on. */
record TenantTable(String tenant, String table) {
  /** Names of which the first is a prefix of the others. */
  static final List<String> TENANTS = List.of("a", "a-b", "ab");

  static final TenantTable THINGS = new TenantTable("a", ScriptSchemas.THINGS);
  static final TenantTable PAIRS = new TenantTable("a", ScriptSchemas.PAIRS);

  static final List<TenantTable> ALL =
      List.of(
          THINGS,
          PAIRS,
          new TenantTable("a-b", ScriptSchemas.THINGS),
          new TenantTable("ab", ScriptSchemas.PAIRS));

  /** Now and then, a tenant or a table that may not exist. */
  static Arbitrary<TenantTable> any() {
    return Arbitraries.frequencyOf(
        Tuple.of(12, Arbitraries.of(ALL)),
        Tuple.of(
            1,
            Arbitraries.of(
                new TenantTable("b", ScriptSchemas.THINGS),
                new TenantTable("ab", ScriptSchemas.THINGS))));
  }

  Catalog catalog(Varve varve) {
    return varve.tenant(tenant).catalog();
  }

  Table<Row> rows(Varve varve) {
    return varve.tenant(tenant).table(table);
  }

  /** The rows, for a client that was built for this variant. */
  Table<Row> rows(Varve varve, ScriptSchemas.Variant client) {
    return rows(varve).pinnedTo(ScriptSchemas.of(table, client).fingerprint());
  }

  @Override
  public String toString() {
    return tenant + "." + table;
  }
}
