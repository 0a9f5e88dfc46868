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

  static Arbitrary<Call> any() {
    return Arbitraries.frequencyOf(
        Tuple.of(16, put()),
        Tuple.of(3, withKey(RecordCalls::get)),
        Tuple.of(3, withKey(RecordCalls::delete)),
        Tuple.of(4, list()));
  }

  private static Arbitrary<Call> put() {
    return Target.any()
        .flatMap(
            target ->
                Values.row(target.table())
                    .list()
                    .ofMinSize(1)
                    .ofMaxSize(3)
                    .map(rows -> put(target, rows)));
  }

  static Call put(Target target, List<Row> rows) {
    return Call.doing("put", varve -> target.rows(varve).putAll(rows), target, rows);
  }

  static Call get(Target target, List<Object> key) {
    return Call.of("get", varve -> target.rows(varve).get(key.toArray()), target, key);
  }

  static Call delete(Target target, List<Object> key) {
    return Call.of("delete", varve -> target.rows(varve).delete(key.toArray()), target, key);
  }

  private static Arbitrary<Call> list() {
    return Combinators.combine(Target.any(), Pages.sizes()).as(RecordCalls::list);
  }

  static Call list(Target target, int pageSize) {
    Query query = Query.all().pageSize(pageSize);
    return Call.of(
        "list rows",
        varve ->
            Pages.all(
                target.rows(varve).page(query),
                cursor -> target.rows(varve).page(query.after(cursor))),
        target,
        pageSize);
  }

  private static Arbitrary<Call> withKey(BiFunction<Target, List<Object>, Call> call) {
    return Target.any()
        .flatMap(target -> Values.key(target.table()).map(key -> call.apply(target, key)));
  }
}
