package dev.varve.conformance.internal.product;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.ledger.EventType;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.LedgerQuery;
import java.time.Instant;
import java.util.List;
import java.util.TreeSet;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Tuple;

/** Generates API calls that create, delete and list tenants, and that list their ledgers. */
final class TenantCalls {
  private TenantCalls() {}

  static Arbitrary<ApiCall> any() {
    return Arbitraries.frequencyOf(
        Tuple.of(1, create()),
        Tuple.of(1, delete()),
        Tuple.of(1, list()),
        Tuple.of(1, search()),
        Tuple.of(2, ledger()),
        Tuple.of(2, filteredLedger()));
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

  private static Arbitrary<ApiCall> search() {
    return Arbitraries.of("", "A", "b", ".", "none")
        .map(
            text ->
                ApiCall.of(
                    "search tenants", varve -> varve.tenants().search(text, null).items(), text));
  }

  private static Arbitrary<ApiCall> filteredLedger() {
    return Combinators.combine(
            TenantTable.any(),
            Arbitraries.of(EventType.ROWS_WRITTEN, EventType.TABLE_CHANGED, EventType.TABLE_CREATED)
                .set(),
            Arbitraries.of(true, false),
            PageWalker.sizes())
        .as(
            (place, types, descending, size) -> {
              LedgerQuery query =
                  LedgerQuery.all()
                      .table(place.table())
                      .types(types)
                      .descending(descending)
                      .pageSize(size);
              return ApiCall.of(
                  "filter ledger",
                  varve -> fromFirstSecond(varve.tenant(place.tenant()).ledger(), query),
                  place,
                  new TreeSet<>(types),
                  descending,
                  size);
            });
  }

  /** Lists the matches from the second of the oldest stored entry, which leaves none out. */
  private static List<?> fromFirstSecond(Ledger ledger, LedgerQuery query) {
    Instant first = Instant.ofEpochSecond(ledger.entries().findFirst().orElseThrow().eventAt());
    List<LedgerEntry> found = ledger.entries(query.since(first)).toList();
    assertThat(found).isEqualTo(ledger.entries(query).toList());
    return found;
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
