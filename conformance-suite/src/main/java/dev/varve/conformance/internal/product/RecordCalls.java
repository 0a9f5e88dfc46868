package dev.varve.conformance.internal.product;

import dev.varve.error.internal.Limits;
import dev.varve.ports.store.StoreLimits;
import dev.varve.records.Query;
import dev.varve.records.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Tuple;

/** Calls on rows. */
public final class RecordCalls {
  private RecordCalls() {}

  static Arbitrary<Call> any() {
    return Arbitraries.frequencyOf(
        Tuple.of(16, put()), Tuple.of(3, get()), Tuple.of(3, delete()), Tuple.of(4, list()));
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

  private static Call put(Target target, List<Row> rows) {
    return Call.doing("put", varve -> target.rows(varve).putAll(rows), target, rows);
  }

  private static Arbitrary<Call> get() {
    return withKey(
        (target, key) ->
            Call.of("get", varve -> target.rows(varve).get(key.toArray()), target, key));
  }

  private static Arbitrary<Call> delete() {
    return withKey(
        (target, key) ->
            Call.of("delete", varve -> target.rows(varve).delete(key.toArray()), target, key));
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

  /** A script that writes rows too large for one stored value, and then one over another. */
  public static List<Call> largeRows() {
    Target target = Target.ALL.get(0);
    List<Call> calls = new ArrayList<>();
    for (int size : List.of(StoreLimits.VALUE_BYTES + 1, Limits.ROW_BYTES - 64, 250_000, 1)) {
      byte[] bytes = Values.noise(size);
      calls.add(
          Call.of(
              "put and get",
              varve -> {
                target.rows(varve).put(Row.of("id", "large").with("a_bytes", bytes));
                return Objects.deepEquals(
                    target.rows(varve).get("large").orElseThrow().get("a_bytes"), bytes);
              },
              size));
      calls.add(list(target, 0));
    }
    return calls;
  }
}
