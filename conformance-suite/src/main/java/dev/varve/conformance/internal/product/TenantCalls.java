package dev.varve.conformance.internal.product;

import dev.varve.ledger.Ledger;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Tuple;

/** Generates API calls that create, delete and list tenants, and that list their ledgers. */
final class TenantCalls {
  private TenantCalls() {}

  static Arbitrary<ApiCall> any() {
    return Arbitraries.frequencyOf(
        Tuple.of(1, create()), Tuple.of(1, delete()), Tuple.of(1, list()), Tuple.of(2, ledger()));
  }

  private static Arbitrary<ApiCall> create() {
    return Arbitraries.of("b", "a", "ab", "a.b", "z".repeat(63), "z".repeat(64), "A")
        .map(TenantCalls::create);
  }

  static ApiCall create(String name) {
    return ApiCall.of("create tenant", varve -> varve.tenants().create(name), name);
  }

  /** The names that a script may create, and one that starts with data. */
  private static Arbitrary<ApiCall> delete() {
    return Arbitraries.of("b", "a.b", "ab", "A")
        .map(name -> ApiCall.doing("delete tenant", varve -> varve.tenants().delete(name), name));
  }

  private static Arbitrary<ApiCall> list() {
    return Arbitraries.just(ApiCall.of("list tenants", varve -> varve.tenants().list()));
  }

  private static Arbitrary<ApiCall> ledger() {
    return Combinators.combine(
            TenantTable.any().map(TenantTable::tenant),
            Arbitraries.longs().between(1, 6),
            PageWalker.sizes())
        .as(
            (tenant, from, size) ->
                ApiCall.of(
                    "list ledger",
                    varve -> ledger(varve.tenant(tenant).ledger(), from, size),
                    tenant,
                    from,
                    size));
  }

  private static List<?> ledger(Ledger ledger, long from, int size) {
    long to = from + 5;
    return PageWalker.all(
        ledger.page(from, to, size, null), cursor -> ledger.page(from, to, size, cursor));
  }
}
