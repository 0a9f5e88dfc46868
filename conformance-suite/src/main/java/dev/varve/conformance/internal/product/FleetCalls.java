package dev.varve.conformance.internal.product;

import dev.varve.catalog.EnsureOptions;
import dev.varve.conformance.internal.product.ScriptSchemas.Variant;
import dev.varve.schema.TableSchema;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/** Generates API calls on one table across all tenants. */
final class FleetCalls {
  private FleetCalls() {}

  static Arbitrary<ApiCall> any() {
    Arbitrary<String> tables = Arbitraries.of(ScriptSchemas.THINGS, ScriptSchemas.PAIRS);
    return Arbitraries.oneOf(
        tables.map(FleetCalls::survey),
        Combinators.combine(tables, Arbitraries.of(Variant.class)).as(FleetCalls::ensure));
  }

  static ApiCall survey(String table) {
    return ApiCall.of(
        "survey fleet",
        varve -> List.of(varve.fleet().census(table), varve.fleet().members(table)),
        table);
  }

  static ApiCall ensure(String table, Variant variant) {
    TableSchema schema = ScriptSchemas.of(table, variant);
    return ApiCall.of(
        "ensure in fleet",
        varve -> varve.fleet().ensure(schema, EnsureOptions.defaults().allowBreaking(true)),
        table,
        variant);
  }
}
