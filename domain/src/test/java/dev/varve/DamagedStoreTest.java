package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.encoding.internal.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.memory.internal.MemoryStore;
import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.Transaction;
import dev.varve.records.Query;
import dev.varve.rollout.Event;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.telemetry.VerdictQuery;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.testing.Fixture;
import dev.varve.testing.Harm;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * Every decoder of stored bytes, reached by damaging one entry of a store that has some of
 * everything.
 */
class DamagedStoreTest extends Fixture {
  private static final List<Partition> PARTITIONS =
      List.of(Partition.SYSTEM, new Partition("acme"), new Partition("default"));

  private static final List<Function<Varve, Object>> READS =
      List.of(
          on -> on.tenants().list().map(tenant -> tenant.name() + tenant.settings()).toList(),
          on ->
              on.tenant("acme").catalog().list().stream()
                  .map(table -> table.schema().toJson())
                  .toList(),
          on ->
              on.tenant("acme").catalog().history("notes").stream()
                  .map(entry -> entry.hash() + entry.migratedAt())
                  .toList(),
          on -> on.tenant("acme").table("notes").get("b"),
          on -> on.tenant("acme").table("plain").query(Query.all()).toList(),
          on -> on.tenant("acme").table("notes").query(Query.all()).toList(),
          on -> on.tenant("acme").table("notes").query(Query.all().orderBy("size")).toList(),
          on -> on.tenant("acme").events().list(null).map(event -> event.event().toJson()).toList(),
          on ->
              on.tenant("acme")
                  .telemetry()
                  .verdicts(VerdictQuery.all())
                  .map(record -> record.judgement().reasoning())
                  .toList());

  private final List<Entry> entries = new ArrayList<>();
  private final List<Object> right;

  DamagedStoreTest() {
    varve.tenants().set("acme", Map.of("max_tables", "9"));
    catalog.ensure(schema("notes", "id text key", "size int64", "index size"));
    catalog.ensure(schema("plain", "id int32 key"));
    acme.table("plain").putAll(List.of(row("id", 1), row("id", 2)));
    acme.withIdempotencyKey("k")
        .table("notes")
        .putAll(List.of(row("id", "a", "size", 2), row("id", "b", "size", 1)));
    catalog.ensure(schema("notes", "id text key", "size int64", "body text =x", "index size"));
    acme.events().apply(Event.insert("e", "notes", row("id", "c", "later", 1)));
    acme.rules()
        .load(
            """
        {"metadata": {"version": "1"}, "tag_registry": {"s": "r"}, "rules": [{"id": "r", "track": "symbolic",
         "predicate": {"operator": "window_sum", "metric": "v", "seconds": 60, "value": 5}}]}
        """,
            true);
    for (int i = 0; i < 2; i++) {
      acme.telemetry().ingest(TelemetryRecord.of("r" + i, time.now(), "s", Map.of("v", 4)));
    }
    for (Partition partition : PARTITIONS) {
      for (Space space : Space.values()) {
        entries.addAll(
            store.read(
                keys ->
                    keys.scan(new Scan(Range.all(partition, space), false, 1_000, 1 << 20))
                        .entries()));
      }
    }

    right = READS.stream().map(read -> read.apply(varve)).toList();
  }

  private Store with(Entry original, Entry damaged) {
    Store copy = new MemoryStore(time);
    copy.write(
        Set.copyOf(PARTITIONS),
        keys -> {
          entries.forEach(entry -> put(keys, entry.equals(original) ? damaged : entry));
          return true;
        });
    return copy;
  }

  private static void put(Transaction keys, Entry entry) {
    if (entry.key().space() == Space.LOG) {
      keys.append(entry.key(), entry.value());
    } else {
      keys.put(entry.key(), entry.value());
    }
  }

  /** Nothing, if it fails with a Varve error. Any other exception fails the test. */
  private <T> Optional<T> attempt(Supplier<T> call) {
    try {
      return Optional.of(call.get());
    } catch (VarveException e) {
      assertThat(e.code())
          .as(e.getMessage())
          .isNotIn(ErrorCode.INTERNAL, ErrorCode.OUTCOME_UNKNOWN);
      return Optional.empty();
    }
  }

  private boolean checksClean(Store on) {
    List<Object> findings = new ArrayList<>();
    return attempt(() -> StoreAdmin.open(on, time).check(findings::add)).isPresent()
        && findings.isEmpty();
  }

  @Property(tries = 200, seed = "1")
  void aDamagedValueGivesAnErrorOrTheRightAnswer(@ForAll long seed) {
    Random random = new Random(seed);
    Entry entry = entries.get(random.nextInt(entries.size()));
    Store damaged = with(entry, new Entry(entry.key(), Harm.to(entry.value(), random)));
    boolean clean = checksClean(damaged);

    for (int i = 0; i < READS.size(); i++) {
      Function<Varve, Object> read = READS.get(i);
      Optional<Object> answer = attempt(() -> read.apply(open(damaged, 2)));
      if (clean || answer.isPresent()) {
        assertThat(answer)
            .as("read %s with the value of %s damaged", i, entry.key())
            .contains(right.get(i));
      }
    }
  }

  /**
   * An entry under another key is simply absent for a look-up. For rows and indexes, the check
   * tells.
   */
  @Property(tries = 200, seed = "2")
  void aDamagedKeyGivesNoForeignErrorAndLosesNoRowUnnoticed(@ForAll long seed) {
    Random random = new Random(seed);
    Entry entry = entries.get(random.nextInt(entries.size()));
    Key key =
        Key.of(entry.key().partition(), entry.key().space(), Harm.to(entry.key().bytes(), random));
    Assume.that(entries.stream().noneMatch(other -> other.key().equals(key)));
    Store damaged = with(entry, new Entry(key, entry.value()));
    boolean clean = checksClean(damaged);

    for (int i = 0; i < READS.size(); i++) {
      Function<Varve, Object> read = READS.get(i);
      Optional<Object> answer = attempt(() -> read.apply(open(damaged, 2)));
      if (clean
          && Stream.of(Keyspace.Family.ROW, Keyspace.Family.INDEX, Keyspace.Family.TABLE)
              .anyMatch(family -> family.has(key.space(), Bytes.wrap(entry.key().bytes())))) {
        assertThat(answer)
            .as("read %s with %s turned into %s", i, entry.key(), key)
            .contains(right.get(i));
      }
    }
  }
}
