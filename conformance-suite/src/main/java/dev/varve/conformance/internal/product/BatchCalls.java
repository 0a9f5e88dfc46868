package dev.varve.conformance.internal.product;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.conformance.internal.product.Schemas.Variant;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.WriteBatch;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Tuple;

/** Generates batch writes: with conditions, with idempotency keys, and from clients pinned to an older schema. */
final class BatchCalls {
  private BatchCalls() {}

  /** One step of a batch, on one of the two tables of the tenant {@code a}. */
  record Step(WriteBatch.Step.Kind kind, Target target, Row row) {
    static Arbitrary<Step> any() {
      Arbitrary<WriteBatch.Step.Kind> kinds =
          Arbitraries.frequencyOf(
              Tuple.of(1, Arbitraries.just(WriteBatch.Step.Kind.PUT)),
              Tuple.of(1, Arbitraries.of(WriteBatch.Step.Kind.class)));
      return Arbitraries.of(Target.THINGS, Target.PAIRS)
          .flatMap(
              target ->
                  Combinators.combine(kinds, Values.row(target.table()))
                      .as((kind, row) -> new Step(kind, target, row)));
    }

    Object[] key() {
      return Schemas.of(target.table(), Variant.FIRST).primaryKey().stream()
          .map(row::get)
          .toArray();
    }

    WriteBatch addTo(WriteBatch batch, Varve varve) {
      String table = target.table();
      return switch (kind) {
        case PUT -> batch.put(table, row);
        case DELETE -> batch.delete(table, key());
        case REQUIRE_PRESENT -> batch.requirePresent(table, key());
        case REQUIRE_ABSENT -> batch.requireAbsent(table, key());
        case REQUIRE_ETAG ->
            batch.requireEtag(table, target.rows(varve).get(key()).orElse(row).etag(), key());
      };
    }

    @Override
    public String toString() {
      return kind + " " + target + " " + Outcome.describe(row);
    }
  }

  static Arbitrary<Call> any() {
    return Arbitraries.frequencyOf(
        Tuple.of(3, steps().map(BatchCalls::write)),
        Tuple.of(
            2,
            Combinators.combine(Arbitraries.of("k", "K", "k".repeat(200)), steps())
                .as(BatchCalls::writeTwice)),
        Tuple.of(2, pinnedPut()),
        Tuple.of(
            1, Combinators.combine(Target.any(), Schemas.variants()).as(BatchCalls::pinnedList)));
  }

  private static Arbitrary<List<Step>> steps() {
    return Step.any().list().ofMaxSize(4);
  }

  static Call write(List<Step> steps) {
    return Call.of(
        "write batch",
        varve -> varve.tenant(Target.THINGS.tenant()).write(batch(steps, varve)),
        steps);
  }

  static Call writeTwice(String key, List<Step> steps) {
    return Call.of(
        "write twice with one key",
        varve -> {
          Tenant tenant = varve.tenant(Target.THINGS.tenant());
          WriteBatch batch = batch(steps, varve);
          return List.of(
              tenant.withIdempotencyKey(key).write(batch),
              tenant.withIdempotencyKey(key).write(batch));
        },
        key,
        steps);
  }

  private static WriteBatch batch(List<Step> steps, Varve varve) {
    WriteBatch batch = new WriteBatch();
    for (Step step : steps) {
      batch = step.addTo(batch, varve);
    }
    return batch;
  }

  private static Arbitrary<Call> pinnedPut() {
    return Target.any()
        .flatMap(
            target ->
                Combinators.combine(Schemas.variants(), Values.row(target.table()))
                    .as((client, row) -> pinnedPut(target, client, row)));
  }

  static Call pinnedPut(Target target, Variant client, Row row) {
    return Call.doing(
        "pinned put", varve -> target.rows(varve, client).put(row), target, client, row);
  }

  static Call pinnedList(Target target, Variant client) {
    return Call.of(
        "pinned list", varve -> target.rows(varve, client).query(Query.all()), target, client);
  }
}
