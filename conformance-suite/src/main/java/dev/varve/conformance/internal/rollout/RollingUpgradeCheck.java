package dev.varve.conformance.internal.rollout;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.catalog.EnsureOptions;
import dev.varve.conformance.internal.rollout.SchemaRelease.ColumnRole;
import dev.varve.ports.Randomness;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.rollout.Event;
import dev.varve.rollout.EventResult;
import dev.varve.schema.ColumnType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.Tuple;
import org.jspecify.annotations.Nullable;

/**
 * Checks a rolling upgrade: senders on every schema release send events, while the receiving tenant
 * upgrades at random moments. That tenant must end with the same rows as a tenant that was upgraded
 * first, and as a plain map.
 */
public final class RollingUpgradeCheck {
  private enum StepKind {
    PUT,
    DELETE,
    REDELIVER,
    UPGRADE,
    REPLAY
  }

  /**
   * {@code choice} picks the sender's release or the event to redeliver; {@code parts} is a mask.
   */
  private record UpgradeStep(StepKind kind, long key, int choice, int parts) {
    boolean sets(ColumnRole role) {
      return (parts >> List.of(ColumnRole.values()).indexOf(role) & 1) == 1;
    }
  }

  private final List<SchemaRelease> releases;
  private final List<UpgradeStep> steps;
  private final boolean autoReplay;

  private RollingUpgradeCheck(
      List<SchemaRelease.ReleaseChange> changes, List<UpgradeStep> steps, boolean autoReplay) {
    releases = SchemaRelease.chain(changes);
    this.steps = steps;
    this.autoReplay = autoReplay;
  }

  public static Arbitrary<RollingUpgradeCheck> any() {
    Arbitrary<StepKind> kinds =
        Arbitraries.frequency(
            Tuple.of(14, StepKind.PUT),
            Tuple.of(3, StepKind.DELETE),
            Tuple.of(4, StepKind.REDELIVER),
            Tuple.of(4, StepKind.UPGRADE),
            Tuple.of(1, StepKind.REPLAY));
    Arbitrary<Integer> numbers =
        Arbitraries.integers().between(0, 255).withDistribution(RandomDistribution.uniform());
    Arbitrary<List<UpgradeStep>> steps =
        Combinators.combine(kinds, Arbitraries.longs().between(1, 5), numbers, numbers)
            .as(UpgradeStep::new)
            .list()
            .ofMaxSize(60)
            .withSizeDistribution(RandomDistribution.uniform());
    return Combinators.combine(
            Arbitraries.shuffle(SchemaRelease.ReleaseChange.values()),
            steps,
            Arbitraries.of(true, false))
        .as(RollingUpgradeCheck::new)
        .withoutEdgeCases();
  }

  public void check(Function<Varve.Builder, Varve> open) {
    try (Varve varve = open.apply(Varve.builder().randomness(Randomness.seeded(1)))) {
      varve.tenants().create("rolling");
      varve.tenants().create("upgraded");
      varve.tenants().set("rolling", Map.of("auto_replay", String.valueOf(autoReplay)));
      Tenant rolling = varve.tenant("rolling");
      Tenant upgraded = varve.tenant("upgraded");
      releases.forEach(release -> upgrade(upgraded, release));

      Map<Long, Map<ColumnRole, Object>> model = new TreeMap<>();
      List<Event> sent = run(rolling, model);
      require(
          upgraded.events().apply(sent).stream().map(EventResult::outcome).toList(),
          Collections.nCopies(sent.size(), EventResult.Outcome.APPLIED),
          "what the upgraded target did");
      require(rolling.events().pending(), List.of(), "what is still parked");
      require(rows(rolling), rows(upgraded), "the rows, against the upgraded target's");
      require(rows(rolling), model.values().stream().map(this::finalRow).toList(), "the rows");
    }
  }

  /** Takes the steps, finishes the upgrade, and returns the events, each once. */
  private List<Event> run(Tenant target, Map<Long, Map<ColumnRole, Object>> model) {
    Iterator<SchemaRelease> upcoming = releases.iterator();
    List<Event> sent = new ArrayList<>();
    for (UpgradeStep step : steps) {
      if (step.kind == StepKind.PUT || step.kind == StepKind.DELETE) {
        sent.add(event(step, sent.size(), model));
        target.events().apply(sent.get(sent.size() - 1));
      } else if (step.kind == StepKind.REDELIVER && !sent.isEmpty()) {
        EventResult again = target.events().apply(sent.get(step.choice % sent.size()));
        require(again.outcome(), EventResult.Outcome.DUPLICATE, "a redelivery");
      } else if (step.kind == StepKind.UPGRADE && upcoming.hasNext()) {
        upgrade(target, upcoming.next());
      } else if (step.kind == StepKind.REPLAY) {
        target.events().replay(null);
      }
    }
    upcoming.forEachRemaining(release -> upgrade(target, release));
    if (!autoReplay) {
      target.events().replay(null);
    }
    return sent;
  }

  private Event event(UpgradeStep step, int number, Map<Long, Map<ColumnRole, Object>> model) {
    SchemaRelease sender = releases.get(step.choice % releases.size());
    Map<ColumnRole, Object> values = new EnumMap<>(Map.of(ColumnRole.KEY, step.key));
    Event event;
    if (step.kind == StepKind.DELETE) {
      model.remove(step.key);
      event = Event.delete("e" + number, SchemaRelease.TABLE, sender.row(values));
    } else {
      for (ColumnRole role : sender.columns().keySet()) {
        // Alone, a reused name would fit the column that it meant before, and be applied to that.
        boolean needed = role == ColumnRole.TITLE && step.sets(ColumnRole.HEADING);
        if (role != ColumnRole.KEY && (needed || step.sets(role))) {
          values.put(role, value(sender.column(role).type(), role, number));
        }
      }
      model.computeIfAbsent(step.key, key -> new EnumMap<>(ColumnRole.class)).putAll(values);
      event = Event.update("e" + number, SchemaRelease.TABLE, sender.row(values));
    }
    // Nothing but the sender's version can tell apart two columns that have had one name.
    boolean ambiguous =
        values.containsKey(ColumnRole.TITLE) || values.containsKey(ColumnRole.HEADING);
    return ambiguous || step.parts % 2 == 1
        ? event.withSchemaVersion(sender.version()).withTableHash(sender.schema().hash())
        : event;
  }

  private static Object value(ColumnType type, ColumnRole role, int number) {
    if (type.equals(ColumnType.TEXT)) {
      return role + " " + number;
    }
    return type.equals(ColumnType.INT64) ? (1L << 40) + number : (long) number;
  }

  private Row finalRow(Map<ColumnRole, Object> values) {
    Map<String, @Nullable Object> row = new LinkedHashMap<>();
    releases
        .get(releases.size() - 1)
        .columns()
        .forEach(
            (role, column) ->
                row.put(
                    column.name(),
                    values.containsKey(role) ? values.get(role) : column.defaultValue()));
    return Row.of(row);
  }

  private static void upgrade(Tenant tenant, SchemaRelease release) {
    tenant.catalog().ensure(release.schema(), EnsureOptions.defaults().allowBreaking(true));
  }

  private static List<Row> rows(Tenant tenant) {
    return tenant.table(SchemaRelease.TABLE).query(Query.all()).toList();
  }

  private static void require(Object actual, Object expected, String what) {
    if (!actual.equals(expected)) {
      throw new AssertionError(what + ": expected " + expected + " but found " + actual);
    }
  }

  @Override
  public String toString() {
    return "auto_replay " + autoReplay + ", " + releases + ", " + steps;
  }
}
