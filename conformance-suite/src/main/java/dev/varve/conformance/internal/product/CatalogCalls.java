package dev.varve.conformance.internal.product;

import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.HistoryQuery;
import dev.varve.catalog.PastStep;
import dev.varve.catalog.Prune;
import dev.varve.conformance.internal.product.Schemas.Variant;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Tuple;

/** Generates API calls on schemas and their history. */
final class CatalogCalls {
  private CatalogCalls() {}

  static Arbitrary<Call> any() {
    return Arbitraries.frequencyOf(
        Tuple.of(8, ensure()),
        Tuple.of(2, history()),
        Tuple.of(1, diff()),
        Tuple.of(1, check()),
        Tuple.of(2, prune()),
        Tuple.of(1, Target.any().map(CatalogCalls::drop)),
        Tuple.of(1, Target.any().map(CatalogCalls::list)),
        Tuple.of(1, importPast()),
        Tuple.of(
            2,
            Combinators.combine(Target.any(), Arbitraries.of(Variant.class))
                .as(CatalogCalls::begin)));
  }

  private static Arbitrary<Call> ensure() {
    return Combinators.combine(
            Target.any(),
            Schemas.variants(),
            Arbitraries.of(true, true, false),
            Arbitraries.of(false, false, false, true))
        .as(CatalogCalls::ensure);
  }

  static Call ensure(Target target, Variant variant, boolean allowBreaking, boolean dryRun) {
    TableSchema schema = Schemas.of(target.table(), variant);
    EnsureOptions options =
        EnsureOptions.defaults().allowBreaking(allowBreaking).dryRun(dryRun).note("to " + variant);
    return Call.of(
        "ensure",
        varve -> target.catalog(varve).ensure(schema, options),
        target,
        variant,
        allowBreaking,
        dryRun);
  }

  /** Leaves the backfill open, so that later calls meet it. */
  static Call begin(Target target, Variant variant) {
    TableSchema schema = Schemas.of(target.table(), variant);
    EnsureOptions options = EnsureOptions.defaults().allowBreaking(true).waiting(false);
    return Call.of(
        "ensure without waiting",
        varve -> target.catalog(varve).ensure(schema, options),
        target,
        variant);
  }

  private static Arbitrary<Call> history() {
    return Combinators.combine(
            Target.any(), generations(), Arbitraries.of(false, true), Pages.sizes())
        .as(CatalogCalls::history);
  }

  static Call history(Target target, long since, boolean descending, int pageSize) {
    HistoryQuery query =
        HistoryQuery.all()
            .since(since)
            .descending(descending)
            .pageSize(pageSize)
            .withSnapshot(true);
    return Call.of(
        "history",
        varve ->
            Pages.all(
                target.catalog(varve).historyPage(target.table(), query),
                cursor -> target.catalog(varve).historyPage(target.table(), query.after(cursor))),
        target,
        since,
        descending,
        pageSize);
  }

  private static Arbitrary<Call> diff() {
    return Combinators.combine(Target.any(), generations(), generations())
        .as(
            (target, from, to) ->
                Call.of(
                    "diff",
                    varve -> target.catalog(varve).diff(target.table(), from, to),
                    target,
                    from,
                    to));
  }

  private static Arbitrary<Call> check() {
    return Combinators.combine(Target.any(), Arbitraries.of(Variant.class))
        .as(
            (target, variant) -> {
              Fingerprint client = Schemas.of(target.table(), variant).fingerprint();
              return Call.of(
                  "check",
                  varve -> target.catalog(varve).check(target.table(), client),
                  target,
                  variant);
            });
  }

  private static Arbitrary<Call> prune() {
    return Combinators.combine(
            Target.any(),
            Arbitraries.of("keep", "before", "minutes"),
            Arbitraries.longs().between(1, 3))
        .as(
            (target, how, number) -> {
              Prune which =
                  switch (how) {
                    case "keep" -> Prune.keepLast(number);
                    case "before" -> Prune.beforeGeneration(number);
                    default -> Prune.olderThan(Duration.ofMinutes(number));
                  };
              return Call.of(
                  "prune",
                  varve -> target.catalog(varve).prune(target.table(), which),
                  target,
                  how,
                  number);
            });
  }

  static Call drop(Target target) {
    return Call.doing("drop", varve -> target.catalog(varve).drop(target.table()), target);
  }

  private static Call list(Target target) {
    return Call.of("list tables", varve -> target.catalog(varve).list(), target.tenant());
  }

  private static Arbitrary<Call> importPast() {
    return Combinators.combine(
            Target.any(), Arbitraries.of(Variant.class).list().ofMinSize(1).ofMaxSize(3))
        .as(
            (target, variants) -> {
              List<PastStep> past = new ArrayList<>();
              for (Variant variant : variants) {
                past.add(
                    PastStep.migrated(
                        "V" + past.size() + "__" + variant, Schemas.of(target.table(), variant)));
              }
              return Call.of(
                  "import past",
                  varve -> target.catalog(varve).importPast(target.table(), past),
                  target,
                  variants);
            });
  }

  private static Arbitrary<Long> generations() {
    return Arbitraries.longs().between(0, 3);
  }
}
