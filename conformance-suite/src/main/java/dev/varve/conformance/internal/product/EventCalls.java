package dev.varve.conformance.internal.product;

import dev.varve.rollout.Discard;
import dev.varve.rollout.Event;
import dev.varve.rollout.Events;
import java.util.function.Function;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Tuple;

/** Generates API calls that apply, list, replay and discard events. */
final class EventCalls {
  private EventCalls() {}

  static Arbitrary<ApiCall> any() {
    Arbitrary<TenantTable> targets = TenantTable.any();
    return Arbitraries.frequencyOf(
        Tuple.of(6, targets.flatMap(EventCalls::apply)),
        Tuple.of(1, targets.map(at -> call("count pending", at, Events::pending))),
        Tuple.of(1, targets.map(at -> call("list pending", at, all -> all.page(null, null)))),
        Tuple.of(1, targets.map(at -> call("replay", at, all -> all.replay(at.table())))),
        Tuple.of(1, targets.map(at -> call("discard", at, all -> all.discard(Discard.all())))));
  }

  private static Arbitrary<ApiCall> apply(TenantTable table) {
    return Combinators.combine(
            Arbitraries.integers().between(0, 40),
            EdgeCaseValues.row(table.table()),
            Arbitraries.of("spare", "added", "extra", ""))
        .as(
            (id, row, column) ->
                column.isEmpty()
                    ? Event.delete("e" + id, table.table(), row)
                    : Event.update("e" + id, table.table(), row.with(column, "1")))
        .list()
        .ofMinSize(1)
        .ofMaxSize(4)
        .map(
            events ->
                ApiCall.of(
                    "apply events",
                    varve -> varve.tenant(table.tenant()).events().apply(events),
                    table,
                    events));
  }

  private static ApiCall call(String name, TenantTable table, Function<Events, ?> action) {
    return ApiCall.of(name, varve -> action.apply(varve.tenant(table.tenant()).events()), table);
  }
}
