package dev.varve.conformance.internal.product;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.conformance.internal.product.ScriptSchemas.Variant;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Update;
import dev.varve.records.WriteBatch;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Tuple;
import org.jspecify.annotations.Nullable;

/**
 * Generates batch writes: with conditions, with idempotency keys, and from clients pinned to an
 * older schema.
 */
final class BatchCalls {
  private BatchCalls() {}

  /** One step of a batch, on one of the two tables of the tenant {@code a}. */
  record BatchStep(WriteBatch.Step.Kind kind, TenantTable tenantTable, Row row) {
    static Arbitrary<BatchStep> any() {
      Arbitrary<WriteBatch.Step.Kind> kinds =
          Arbitraries.frequencyOf(
              Tuple.of(1, Arbitraries.just(WriteBatch.Step.Kind.PUT)),
              Tuple.of(1, Arbitraries.of(WriteBatch.Step.Kind.class)));
      return Arbitraries.of(TenantTable.THINGS, TenantTable.PAIRS)
          .flatMap(
              tenantTable ->
                  Combinators.combine(kinds, EdgeCaseValues.row(tenantTable.table()))
                      .as((kind, row) -> new BatchStep(kind, tenantTable, row)));
    }

    private List<String> keyColumns() {
      return ScriptSchemas.of(tenantTable.table(), Variant.FIRST).primaryKey();
    }

    Object[] key() {
      return keyColumns().stream().map(row::get).toArray();
    }

    /** Sets the row's columns, apart from its key unless it has no others. */
    private Update update() {
      Map<String, @Nullable Object> values = new LinkedHashMap<>(row.toMap());
      values.keySet().removeAll(keyColumns());
      return Update.of(values.isEmpty() ? row.toMap() : values, Map.of());
    }

    WriteBatch addTo(WriteBatch batch, Varve varve) {
      String table = tenantTable.table();
      return switch (kind) {
        case PUT -> batch.put(table, row);
        case INSERT -> batch.insert(table, row);
        case UPDATE -> batch.update(table, update(), key());
        case DELETE_WHERE -> batch.deleteWhere(table, Filter.gte(keyColumns().get(0), key()[0]));
        case DELETE -> batch.delete(table, key());
        case REQUIRE_PRESENT -> batch.requirePresent(table, key());
        case REQUIRE_ABSENT -> batch.requireAbsent(table, key());
        case REQUIRE_ETAG ->
            batch.requireEtag(table, tenantTable.rows(varve).get(key()).orElse(row).etag(), key());
      };
    }

    @Override
    public String toString() {
      return kind + " " + tenantTable + " " + CallOutcomes.describe(row);
    }
  }

  static Arbitrary<ApiCall> any() {
    return Arbitraries.frequencyOf(
        Tuple.of(3, steps().map(BatchCalls::write)),
        Tuple.of(
            2,
            Combinators.combine(Arbitraries.of("k", "K", "k".repeat(200)), steps())
                .as(BatchCalls::writeTwice)),
        Tuple.of(2, pinnedPut()),
        Tuple.of(
            1,
            Combinators.combine(TenantTable.any(), ScriptSchemas.variants())
                .as(BatchCalls::pinnedList)));
  }

  private static Arbitrary<List<BatchStep>> steps() {
    return BatchStep.any().list().ofMaxSize(4);
  }

  static ApiCall write(List<BatchStep> steps) {
    return ApiCall.of(
        "write batch",
        varve -> varve.tenant(TenantTable.THINGS.tenant()).write(batch(steps, varve)),
        steps);
  }

  static ApiCall writeTwice(String key, List<BatchStep> steps) {
    return ApiCall.of(
        "write twice with one key",
        varve -> {
          Tenant tenant = varve.tenant(TenantTable.THINGS.tenant());
          WriteBatch batch = batch(steps, varve);
          return List.of(
              tenant.withIdempotencyKey(key).write(batch),
              tenant.withIdempotencyKey(key).write(batch));
        },
        key,
        steps);
  }

  private static WriteBatch batch(List<BatchStep> steps, Varve varve) {
    WriteBatch batch = new WriteBatch();
    for (BatchStep step : steps) {
      batch = step.addTo(batch, varve);
    }
    return batch;
  }

  private static Arbitrary<ApiCall> pinnedPut() {
    return TenantTable.any()
        .flatMap(
            tenantTable ->
                Combinators.combine(
                        ScriptSchemas.variants(), EdgeCaseValues.row(tenantTable.table()))
                    .as((client, row) -> pinnedPut(tenantTable, client, row)));
  }

  static ApiCall pinnedPut(TenantTable tenantTable, Variant client, Row row) {
    return ApiCall.doing(
        "pinned put", varve -> tenantTable.rows(varve, client).put(row), tenantTable, client, row);
  }

  static ApiCall pinnedList(TenantTable tenantTable, Variant client) {
    return ApiCall.of(
        "pinned list",
        varve -> tenantTable.rows(varve, client).query(Query.all()),
        tenantTable,
        client);
  }
}
