package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.PastStep;
import dev.varve.encoding.Json;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ports.store.StoreException;
import dev.varve.rollout.Discard;
import dev.varve.rollout.Event;
import dev.varve.schema.TableSchema;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.testing.InMemoryFixture;
import dev.varve.testing.WatchedStore;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * An operation of several commits never fails with a code that means "nothing was written" once it
 * has written something.
 */
class RefusalsWriteNothingTest {
  private static final TableSchema PLAIN = InMemoryFixture.schema("t", "id int32 key", "a text");
  private static final TableSchema UNIQUE =
      InMemoryFixture.schema("t", "id int32 key", "a text", "unique a");
  private static final TableSchema WIDER =
      InMemoryFixture.schema("t", "id int32 key", "a text", "b text");
  private static final String RULES =
      """
      {"metadata": {"version": "v1"}, "tag_registry": {"s": "r"},
       "rules": [{"id": "r", "track": "symbolic",
                  "predicate": {"operator": "window_count", "seconds": 60, "value": 2}}]}
      """;

  /** Acme with rows, parked events and readings, all old enough to expire. */
  private static final class UsedStore extends InMemoryFixture {
    final WatchedStore watched = new WatchedStore(store);
    final Varve server = open(watched, 2);
    final Tenant tenant = server.tenant("acme");

    UsedStore() {
      catalog.ensure(PLAIN);
      acme.table("t").putAll(List.of(row("id", 1, "a", "x"), row("id", 2, "a", "y")));
      acme.events().apply(events("parked", 3, "b"));
      acme.telemetry().ingest(reading("one", time.now()));
      acme.telemetry().ingest(reading("two", time.now().minus(Duration.ofDays(1))));
      set(Map.of("retention_class", "transient", "buffer_retention_days", "1"));
      time.advance(Duration.ofDays(9));
    }

    void set(Map<String, String> settings) {
      varve.tenants().set("acme", settings);
    }

    byte[] contents() {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      StoreAdmin.open(store, time).exportTo(out);
      return out.toByteArray();
    }

    void goDownAt(int first) {
      watched.before =
          write -> {
            if (write >= first) {
              throw new StoreException.Unavailable("down", null);
            }
          };
    }
  }

  private static List<Event> events(String prefix, int count, String column) {
    return IntStream.range(0, count)
        .mapToObj(
            n ->
                Event.update(
                    prefix + n,
                    "t",
                    InMemoryFixture.row("id", prefix.length() * 1000 + n, column, "v" + n)))
        .toList();
  }

  private static TelemetryRecord reading(String id, Instant at) {
    return TelemetryRecord.of(id, at, "s", Json.parse("{}"));
  }

  private static Named<Consumer<Varve>> inAcme(String name, Consumer<Tenant> operation) {
    return Named.of(name, varve -> operation.accept(varve.tenant("acme")));
  }

  static Stream<Named<Consumer<Varve>>> operations() {
    List<TelemetryRecord> readings =
        IntStream.range(0, 1_001).mapToObj(n -> reading("r" + n, Instant.EPOCH)).toList();
    return Stream.of(
        inAcme("a backfill", at -> at.catalog().ensure(UNIQUE)),
        inAcme("a change that replays events", at -> at.catalog().ensure(WIDER)),
        inAcme("a drop", at -> at.catalog().drop("t")),
        inAcme(
            "an import of a past",
            at ->
                at.catalog()
                    .importPast(
                        "t",
                        List.of(
                            PastStep.found(PLAIN),
                            PastStep.migrated("1", UNIQUE),
                            PastStep.migrated("2", WIDER)))),
        inAcme("many events", at -> at.events().apply(events("new", 300, "a"))),
        inAcme("a replay", at -> at.events().replay(null)),
        inAcme("a discard", at -> at.events().discard(Discard.all())),
        inAcme("many readings", at -> at.telemetry().ingestAll(readings)),
        inAcme("an expiry of readings", at -> at.telemetry().expire()),
        inAcme("a rule set", at -> at.rules().load(RULES, true)),
        Named.of("a deletion", varve -> varve.tenants().delete("acme")),
        Named.of(
            "a rollout", varve -> varve.fleet().ensurePage(WIDER, EnsureOptions.defaults(), null)));
  }

  @ParameterizedTest
  @MethodSource("operations")
  void anOutageAtAnyCommitIsNeverARefusalOnceSomethingIsWritten(Consumer<Varve> operation) {
    int commit = 0;
    for (boolean cut = true; cut; ) {
      UsedStore used = new UsedStore();
      // Marking parked events as expired is upkeep, which even a listing does.
      used.tenant.events().pending();
      int first = used.watched.writes.get() + ++commit;
      byte[] before = used.contents();
      used.goDownAt(first);

      VarveException failure =
          catchThrowableOfType(VarveException.class, () -> operation.accept(used.server));

      if (failure != null && failure.code() != ErrorCode.OUTCOME_UNKNOWN) {
        assertThat(failure.code()).isEqualTo(ErrorCode.UNAVAILABLE);
        assertThat(Arrays.mismatch(before, used.contents()))
            .as("at commit " + commit)
            .isEqualTo(-1);
      }
      cut = used.watched.writes.get() >= first;
    }
    assertThat(commit - 1).as("commits that were cut off").isGreaterThan(1);
  }

  @Test
  void aQuotaThatStopsALongListOfEventsSaysThatAPartStands() {
    UsedStore used = new UsedStore();
    used.set(Map.of("max_stored_bytes", "12000"));

    VarveException failure =
        catchThrowableOfType(
            VarveException.class, () -> used.tenant.events().apply(events("new", 2_000, "a")));

    assertThat(failure.code()).isEqualTo(ErrorCode.OUTCOME_UNKNOWN);
    assertThat(failure.context())
        .containsEntry("stopped_by", "exhausted")
        .containsEntry("quota", "max_stored_bytes");
    assertThat(used.tenant.table("t").get(3_000)).isPresent();
  }

  @Test
  void aQuotaThatStopsTheReplayAfterAnEventOrADiscardFailsNeither() {
    UsedStore used = new UsedStore();
    used.set(Map.of("max_stored_bytes", "1"));
    used.tenant
        .catalog()
        .ensure(
            InMemoryFixture.schema(
                "t", "id int32 key", "a text", "b text", "c text =" + "x".repeat(900)));

    assertThat(
            used.tenant
                .events()
                .apply(List.of(Event.delete("gone", "t", InMemoryFixture.row("id", 1)))))
        .hasSize(1);
    assertThat(used.tenant.events().discard(Discard.ids(List.of("parked0")))).isOne();

    assertThat(used.tenant.table("t").get(1)).isEmpty();
    assertThat(used.tenant.events().pending().get(0).pending()).isEqualTo(2);
  }

  @Test
  void aChangeThatIsTakenBackLeavesItsIdempotencyKeyUnused() {
    Tenant tenant = new UsedStore().tenant;
    Tenant keyed = tenant.withIdempotencyKey("deploy");
    tenant.table("t").put(InMemoryFixture.row("id", 3, "a", "x"));
    InMemoryFixture.assertRefused(
        ErrorCode.INCOMPATIBLE_SCHEMA, () -> keyed.catalog().ensure(UNIQUE));
    tenant.table("t").delete(3);

    EnsureResult result = keyed.catalog().ensure(UNIQUE);

    assertThat(result.outcome()).isEqualTo(EnsureResult.Outcome.CHANGED);
    assertThat(tenant.catalog().describe("t").schema()).isEqualTo(UNIQUE);
    assertThat(keyed.catalog().ensure(UNIQUE).outcome()).isEqualTo(EnsureResult.Outcome.CHANGED);
  }
}
