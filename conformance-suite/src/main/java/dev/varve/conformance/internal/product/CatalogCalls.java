package dev.varve.conformance.internal.product;

import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.HistoryQuery;
import dev.varve.catalog.PastStep;
import dev.varve.catalog.Prune;
import dev.varve.conformance.internal.product.ScriptSchemas.Variant;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Tuple;

/** Generates API calls on schemas and their history. */
final class CatalogCalls {
  private CatalogCalls() {}

  static Arbitrary<ApiCall> any() {
    return Arbitraries.frequencyOf(
        Tuple.of(8, ensure()),
        Tuple.of(2, history()),
        Tuple.of(1, diff()),
        Tuple.of(1, check()),
        Tuple.of(2, prune()),
        Tuple.of(1, TenantTable.any().map(CatalogCalls::drop)),
        Tuple.of(1, TenantTable.any().map(CatalogCalls::list)),
        Tuple.of(1, importPast()),
        Tuple.of(
            2,
            Combinators.combine(TenantTable.any(), Arbitraries.of(Variant.class))
                .as(CatalogCalls::begin)));
  }

  private static Arbitrary<ApiCall> ensure() {
    return Combinators.combine(
            TenantTable.any(),
            ScriptSchemas.variants(),
            Arbitraries.of(true, true, false),
            Arbitraries.of(false, false, false, true))
        .as(CatalogCalls::ensure);
  }

  static ApiCall ensure(TenantTable table, Variant variant, boolean allowBreaking, boolean dryRun) {
    TableSchema schema = ScriptSchemas.of(table.table(), variant);
    EnsureOptions options =
        EnsureOptions.defaults().allowBreaking(allowBreaking).dryRun(dryRun).note("to " + variant);
    return ApiCall.of(
        "ensure",
        varve -> table.catalog(varve).ensure(schema, options),
        table,
        variant,
        allowBreaking,
        dryRun);
  }

  /** Leaves the backfill open, so that later calls meet it. */
  static ApiCall begin(TenantTable table, Variant variant) {
    TableSchema schema = ScriptSchemas.of(table.table(), variant);
    EnsureOptions options = EnsureOptions.defaults().allowBreaking(true).waiting(false);
    return ApiCall.of(
        "ensure without waiting",
        varve -> table.catalog(varve).ensure(schema, options),
        table,
        variant);
  }

  private static Arbitrary<ApiCall> history() {
    return Combinators.combine(
            TenantTable.any(), generations(), Arbitraries.of(false, true), PageWalker.sizes())
        .as(CatalogCalls::history);
  }

  static ApiCall history(TenantTable table, long since, boolean descending, int pageSize) {
    HistoryQuery query =
        HistoryQuery.all()
            .since(since)
            .descending(descending)
            .pageSize(pageSize)
            .withSnapshot(true);
    return ApiCall.of(
        "history",
        varve ->
            PageWalker.all(
                table.catalog(varve).historyPage(table.table(), query),
                cursor -> table.catalog(varve).historyPage(table.table(), query.after(cursor))),
        table,
        since,
        descending,
        pageSize);
  }

  private static Arbitrary<ApiCall> diff() {
    return Combinators.combine(TenantTable.any(), generations(), generations())
        .as(
            (table, from, to) ->
                ApiCall.of(
                    "diff",
                    varve -> table.catalog(varve).diff(table.table(), from, to),
                    table,
                    from,
                    to));
  }

  private static Arbitrary<ApiCall> check() {
    return Combinators.combine(TenantTable.any(), Arbitraries.of(Variant.class))
        .as(
            (table, variant) -> {
              Fingerprint client = ScriptSchemas.of(table.table(), variant).fingerprint();
              return ApiCall.of(
                  "check",
                  varve -> table.catalog(varve).check(table.table(), client),
                  table,
                  variant);
            });
  }

  private static Arbitrary<ApiCall> prune() {
    return Combinators.combine(
            TenantTable.any(),
            Arbitraries.of("keep", "before", "minutes"),
            Arbitraries.longs().between(1, 3))
        .as(
            (table, how, number) -> {
              Prune which =
                  switch (how) {
                    case "keep" -> Prune.keepLast(number);
                    case "before" -> Prune.beforeGeneration(number);
                    default -> Prune.olderThan(Duration.ofMinutes(number));
                  };
              return ApiCall.of(
                  "prune",
                  varve -> table.catalog(varve).prune(table.table(), which),
                  table,
                  how,
                  number);
            });
  }

  static ApiCall drop(TenantTable table) {
    return ApiCall.doing("drop", varve -> table.catalog(varve).drop(table.table()), table);
  }

  private static ApiCall list(TenantTable table) {
    return ApiCall.of("list tables", varve -> table.catalog(varve).list(), table.tenant());
  }

  private static Arbitrary<ApiCall> importPast() {
    return Combinators.combine(
            TenantTable.any(), Arbitraries.of(Variant.class).list().ofMinSize(1).ofMaxSize(3))
        .as(
            (table, variants) -> {
              List<PastStep> past = new ArrayList<>();
              for (Variant variant : variants) {
                past.add(
                    PastStep.migrated(
                            "V" + past.size() + "__" + variant,
                            ScriptSchemas.of(table.table(), variant))
                        .authored(
                            past.isEmpty() ? null : Instant.ofEpochSecond(1_520_165_730, 5),
                            past.size() == 1 ? "Zoë" : null)
                        .withPolicies(
                            past.size() == 1 ? List.of("ENABLE ROW LEVEL SECURITY") : List.of()));
              }
              return ApiCall.of(
                  "import past",
                  varve -> table.catalog(varve).importPast(table.table(), past),
                  table,
                  variants);
            });
  }

  private static Arbitrary<Long> generations() {
    return Arbitraries.longs().between(0, 3);
  }
}
