package dev.varve.conformance.internal.product;

import dev.varve.records.Query;
import dev.varve.records.Row;
import java.util.List;
import java.util.function.BiFunction;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Tuple;

/** Generates API calls that put, get, delete and list rows. */
final class RecordCalls {
  private RecordCalls() {}

  static Arbitrary<ApiCall> any() {
    return Arbitraries.frequencyOf(
        Tuple.of(16, put()),
        Tuple.of(3, withKey(RecordCalls::get)),
        Tuple.of(3, withKey(RecordCalls::delete)),
        Tuple.of(4, list()));
  }

  private static Arbitrary<ApiCall> put() {
    return TenantTable.any()
        .flatMap(
            table ->
                EdgeCaseValues.row(table.table())
                    .list()
                    .ofMinSize(1)
                    .ofMaxSize(3)
                    .map(rows -> put(table, rows)));
  }

  static ApiCall put(TenantTable table, List<Row> rows) {
    return ApiCall.doing("put", varve -> table.rows(varve).putAll(rows), table, rows);
  }

  static ApiCall get(TenantTable table, List<Object> key) {
    return ApiCall.of("get", varve -> table.rows(varve).get(key.toArray()), table, key);
  }

  static ApiCall delete(TenantTable table, List<Object> key) {
    return ApiCall.of("delete", varve -> table.rows(varve).delete(key.toArray()), table, key);
  }

  private static Arbitrary<ApiCall> list() {
    return Combinators.combine(TenantTable.any(), PageWalker.sizes()).as(RecordCalls::list);
  }

  static ApiCall list(TenantTable table, int pageSize) {
    Query query = Query.all().pageSize(pageSize);
    return ApiCall.of(
        "list rows",
        varve ->
            PageWalker.all(
                table.rows(varve).page(query),
                cursor -> table.rows(varve).page(query.after(cursor))),
        table,
        pageSize);
  }

  private static Arbitrary<ApiCall> withKey(BiFunction<TenantTable, List<Object>, ApiCall> call) {
    return TenantTable.any()
        .flatMap(table -> EdgeCaseValues.key(table.table()).map(key -> call.apply(table, key)));
  }
}
