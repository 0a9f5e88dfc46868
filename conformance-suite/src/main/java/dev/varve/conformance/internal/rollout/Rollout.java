package dev.varve.conformance.internal.rollout;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.catalog.EnsureOptions;
import dev.varve.conformance.internal.rollout.Release.Part;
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

/** Checks a rolling upgrade: senders on every schema release send events, while the receiving tenant upgrades at random moments. That tenant must end with the same rows as a tenant that was upgraded first, and as a plain map. */
public final class Rollout {
  private enum Kind {
    PUT,
    DELETE,
    REDELIVER,
    UPGRADE,
    REPLAY
  }

  /**
   * {@code choice} picks the sender's release or the event to redeliver; {@code parts} is a mask.
   */
  private record Step(Kind kind, long key, int choice, int parts) {
    boolean sets(Part part) {
      return (parts >> List.of(Part.values()).indexOf(part) & 1) == 1;
    }
  }

  private final List<Release> releases;
  private final List<Step> steps;
  private final boolean autoReplay;

  private Rollout(List<Release.Change> changes, List<Step> steps, boolean autoReplay) {
    releases = Release.chain(changes);
    this.steps = steps;
    this.autoReplay = autoReplay;
  }

  public static Arbitrary<Rollout> any() {
    Arbitrary<Kind> kinds =
        Arbitraries.frequency(
            Tuple.of(14, Kind.PUT),
            Tuple.of(3, Kind.DELETE),
            Tuple.of(4, Kind.REDELIVER),
            Tuple.of(4, Kind.UPGRADE),
            Tuple.of(1, Kind.REPLAY));
    Arbitrary<Integer> numbers =
        Arbitraries.integers().between(0, 255).withDistribution(RandomDistribution.uniform());
    Arbitrary<List<Step>> steps =
        Combinators.combine(kinds, Arbitraries.longs().between(1, 5), numbers, numbers)
            .as(Step::new)
            .list()
            .ofMaxSize(60)
            .withSizeDistribution(RandomDistribution.uniform());
    return Combinators.combine(
            Arbitraries.shuffle(Release.Change.values()), steps, Arbitraries.of(true, false))
        .as(Rollout::new)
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

      Map<Long, Map<Part, Object>> model = new TreeMap<>();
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
  private List<Event> run(Tenant target, Map<Long, Map<Part, Object>> model) {
    Iterator<Release> upcoming = releases.iterator();
    List<Event> sent = new ArrayList<>();
    for (Step step : steps) {
      if (step.kind == Kind.PUT || step.kind == Kind.DELETE) {
        sent.add(event(step, sent.size(), model));
        target.events().apply(sent.get(sent.size() - 1));
      } else if (step.kind == Kind.REDELIVER && !sent.isEmpty()) {
        EventResult again = target.events().apply(sent.get(step.choice % sent.size()));
        require(again.outcome(), EventResult.Outcome.DUPLICATE, "a redelivery");
      } else if (step.kind == Kind.UPGRADE && upcoming.hasNext()) {
        upgrade(target, upcoming.next());
      } else if (step.kind == Kind.REPLAY) {
        target.events().replay(null);
      }
    }
    upcoming.forEachRemaining(release -> upgrade(target, release));
    if (!autoReplay) {
      target.events().replay(null);
    }
    return sent;
  }

  private Event event(Step step, int number, Map<Long, Map<Part, Object>> model) {
    Release sender = releases.get(step.choice % releases.size());
    Map<Part, Object> values = new EnumMap<>(Map.of(Part.KEY, step.key));
    Event event;
    if (step.kind == Kind.DELETE) {
      model.remove(step.key);
      event = Event.delete("e" + number, Release.TABLE, sender.row(values));
    } else {
      for (Part part : sender.columns().keySet()) {
        // Alone, a reused name would fit the column that it meant before, and be applied to that.
        boolean needed = part == Part.TITLE && step.sets(Part.HEADING);
        if (part != Part.KEY && (needed || step.sets(part))) {
          values.put(part, value(sender.column(part).type(), part, number));
        }
      }
      model.computeIfAbsent(step.key, key -> new EnumMap<>(Part.class)).putAll(values);
      event = Event.update("e" + number, Release.TABLE, sender.row(values));
    }
    // Nothing but the sender's version can tell apart two columns that have had one name.
    boolean ambiguous = values.containsKey(Part.TITLE) || values.containsKey(Part.HEADING);
    return ambiguous || step.parts % 2 == 1
        ? event.withSchemaVersion(sender.version()).withTableHash(sender.schema().hash())
        : event;
  }

  private static Object value(ColumnType type, Part part, int number) {
    if (type.equals(ColumnType.TEXT)) {
      return part + " " + number;
    }
    return type.equals(ColumnType.INT64) ? (1L << 40) + number : (long) number;
  }

  private Row finalRow(Map<Part, Object> values) {
    Map<String, @Nullable Object> row = new LinkedHashMap<>();
    releases
        .get(releases.size() - 1)
        .columns()
        .forEach(
            (part, column) ->
                row.put(
                    column.name(),
                    values.containsKey(part) ? values.get(part) : column.defaultValue()));
    return Row.of(row);
  }

  private static void upgrade(Tenant tenant, Release release) {
    tenant.catalog().ensure(release.schema(), EnsureOptions.defaults().allowBreaking(true));
  }

  private static List<Row> rows(Tenant tenant) {
    return tenant.table(Release.TABLE).query(Query.all()).toList();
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
