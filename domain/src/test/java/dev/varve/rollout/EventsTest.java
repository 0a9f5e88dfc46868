package dev.varve.rollout;

import static dev.varve.rollout.EventResult.Outcome.APPLIED;
import static dev.varve.rollout.EventResult.Outcome.DUPLICATE;
import static dev.varve.rollout.EventResult.Outcome.PARKED;
import static dev.varve.rollout.EventResult.Outcome.REJECTED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.catalog.Prune;
import dev.varve.encoding.Json;
import dev.varve.error.ErrorCode;
import dev.varve.ledger.EventType;
import dev.varve.ledger.LedgerEntry;
import dev.varve.rollout.Reason.Kind;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.testing.InMemoryFixture;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EventsTest extends InMemoryFixture {
  private static final TableSchema V1 = schema("t", "id int64 key", "name text", "n int32");
  private static final TableSchema V2 =
      schema("t", "id int64 key", "name text", "n int32", "email text");

  private final Events events = acme.events();
  private int ids;

  private Event put(Object... cells) {
    return Event.update("e" + ++ids, "t", row(cells));
  }

  private Event delete(Object... cells) {
    return Event.delete("e" + ++ids, "t", row(cells));
  }

  private void expect(Event event, EventResult.Outcome outcome, Kind... kinds) {
    EventResult result = events.apply(event);
    assertThat(result.outcome()).as("%s", result).isEqualTo(outcome);
    assertThat(result.reasons()).extracting(Reason::kind).containsExactly(kinds);
  }

  private Object cell(long id, String column) {
    return acme.table("t").get(id).orElseThrow().get(column);
  }

  private void set(String name, String value) {
    varve.tenants().set("acme", Map.of(name, value));
  }

  private List<LedgerEntry> recorded(EventType type) {
    return acme.ledger().page(1, Long.MAX_VALUE, 1_000, null).items().stream()
        .filter(entry -> entry.eventType().equals(type.name()))
        .toList();
  }

  @Test
  void columnsThatAnEventLeavesOutKeepTheirValues() {
    catalog.ensure(V1);
    expect(put("id", 1, "name", "a", "n", 5), APPLIED);
    expect(Event.insert("again", "t", row("id", 1, "n", null)), APPLIED);
    assertThat(acme.table("t").get(1)).contains(row("id", 1L, "name", "a", "n", null));
    expect(delete("id", 1, "unknown", "x", "n", "not a number"), APPLIED);
    assertThat(acme.table("t").get(1)).isEmpty();
  }

  @Test
  void eachKindOfMisfitParksWithItsReason() {
    expect(put("id", 1), PARKED, Kind.MISSING_TABLE);
    catalog.ensure(schema("t", "id int64 key", "name text not_null", "n int32"));
    expect(put("id", 2, "name", "a", "email", "x"), PARKED, Kind.MISSING_COLUMN);
    expect(put("id", 3, "name", "a", "n", 1L << 40), PARKED, Kind.TYPE_MISMATCH);
    expect(put("id", 4, "n", 1), PARKED, Kind.REQUIRED_COLUMN);
    expect(put("id", 5, "name", null), PARKED, Kind.REQUIRED_COLUMN);
    assertThat(events.pending()).extracting(PendingTable::pending).containsExactly(5L);

    catalog.ensure(schema("t", "id int64 key", "name text", "n int64", "email text"));
    assertThat(events.pending()).isEmpty();
    assertThat(cell(3, "n")).isEqualTo(1L << 40);
    assertThat(storedKeys(Keyspace.Family.WAITING) + storedKeys(Keyspace.Family.PARKED)).isZero();
  }

  @Test
  void anotherHashIsOnlyAWarning() {
    catalog.ensure(V1);
    expect(put("id", 1).withTableHash(V2.hash()), APPLIED, Kind.SCHEMA_DRIFT);
    expect(put("id", 1).withTableHash(V1.hash()), APPLIED);
    expect(put("id", 1).withTableHash(V1.fingerprint().toString()), APPLIED);
  }

  @Test
  void aMalformedEventStopsNoOther() {
    catalog.ensure(V1);
    List<String> malformed =
        List.of(
            "{oops",
            "[]",
            "{'table':'t','type':'insert','row':{'id':1}}",
            "{'id':'x','table':'t','type':'merge','row':{'id':1}}",
            "{'id':'x','table':'t\\u0000','type':'insert','row':{'id':1}}",
            "{'id':'x','table':'t','type':'insert','row':{'name':'no key'}}",
            "{'id':'x','table':'t','type':'insert','row':{'id':1,'name':'\\ud800'}}",
            "{'id':'x','table':'t','type':'insert','row':{'id':1},'schema_version':-1}",
            "{'id':'x','table':'t','type':'insert','row':{'id':1,'name':'%s'}}"
                .formatted("x".repeat(1_100_000)));
    List<Event> all = new ArrayList<>();
    malformed.forEach(text -> all.add(Event.ofJson(text.replace('\'', '"'))));
    all.add(Event.insert("x", "t", row("id", 1)));

    List<EventResult> results = events.apply(all);
    assertThat(results.subList(0, malformed.size())).allMatch(one -> one.outcome() == REJECTED);
    assertThat(results.get(3).id()).isEqualTo("x");
    assertThat(results.get(malformed.size()).outcome()).isEqualTo(APPLIED);
  }

  @Test
  void anEventThatProvesToHaveNoKeyHoldsUpNoRow() {
    expect(put("name", "no key"), PARKED, Kind.MISSING_TABLE);
    catalog.ensure(V1);
    expect(put("name", "no key").withTableHash("another"), REJECTED, Kind.MALFORMED);
    expect(put("id", 1), APPLIED);
    assertThat(events.replay(null).failed()).isEqualTo(1);
  }

  @Test
  void anEventSeenBeforeIsADuplicateWhateverBecameOfIt() {
    catalog.ensure(V1);
    Event applied = put("id", 1, "name", "old");
    Event parked = put("id", 2, "email", "x");
    assertThat(events.apply(List.of(applied, parked, put("id", 1, "name", "new"), applied, parked)))
        .extracting(EventResult::outcome)
        .containsExactly(APPLIED, PARKED, APPLIED, DUPLICATE, DUPLICATE);
    catalog.ensure(V2);
    expect(parked, DUPLICATE);
    assertThat(cell(1, "name")).isEqualTo("new");
  }

  @Test
  void aVersionCanBeRequired() {
    catalog.ensure(V1);
    set("require_version_in_events", "true");
    Event bare = put("id", 1);
    expect(bare, REJECTED, Kind.MISSING_VERSION);
    expect(bare.withSchemaVersion(1), APPLIED);
  }

  @Test
  void laterEventsForARowWaitAndOtherRowsFlow() {
    catalog.ensure(V1);
    expect(put("id", 1, "name", "old", "email", "x"), PARKED, Kind.MISSING_COLUMN);
    expect(put("id", "1", "name", "new"), PARKED, Kind.WAITING);
    expect(put("id", 2, "email", "y"), PARKED, Kind.MISSING_COLUMN);
    expect(delete("id", 2), PARKED, Kind.WAITING);
    expect(put("id", 3), APPLIED);

    catalog.ensure(V2);
    assertThat(List.of(cell(1, "name"), cell(1, "email"))).containsExactly("new", "x");
    assertThat(acme.table("t").get(2)).isEmpty();
  }

  @Test
  void orderHoldsForEventsThatCameBeforeTheirTable() {
    set("auto_replay", "false");
    events.apply(IntStream.range(0, 450).mapToObj(i -> put("id", i, "name", "old")).toList());
    catalog.ensure(V1);
    expect(put("id", 449, "name", "new"), PARKED, Kind.WAITING);
    expect(put("id", 450), APPLIED);

    ReplayCounts result = events.replay(null);
    assertThat(List.of(result.replayed(), result.remaining())).containsExactly(451L, 0L);
    assertThat(cell(449, "name")).isEqualTo("new");
  }

  @Test
  void orderHoldsWhenTheSenderHasRenamedTheKey() {
    catalog.ensure(V1);
    expect(put("no", 1, "name", "old"), PARKED, Kind.MISSING_COLUMN, Kind.REQUIRED_COLUMN);
    expect(put("id", 1, "name", "new"), PARKED, Kind.WAITING);
    expect(put("id", 2), APPLIED);
    catalog.ensure(schema("t", "no int64 key <id", "name text", "n int32"), BREAKING);
    assertThat(cell(1, "name")).isEqualTo("new");
  }

  @Test
  void aSenderThatIsBehindIsMappedEvenAfterPruning() {
    catalog.ensure(V2);
    catalog.ensure(schema("t", "id int64 key", "name text", "mail text <email"), BREAKING);
    catalog.ensure(schema("t", "id int64 key", "name text", "contact text <mail"), BREAKING);
    catalog.prune("t", Prune.keepLast(1));
    expect(put("id", 1, "n", 3, "email", "x"), APPLIED, Kind.RENAMED_COLUMN, Kind.DROPPED_COLUMN);
    assertThat(cell(1, "contact")).isEqualTo("x");
  }

  @Test
  void theHashTellsWhichColumnAReusedNameMeans() {
    catalog.ensure(V2);
    catalog.ensure(schema("t", "id int64 key", "contact text <email"), BREAKING);
    expect(put("id", 2, "contact", "c", "email", "e"), PARKED, Kind.MISSING_COLUMN);
    catalog.ensure(schema("t", "id int64 key", "contact text", "email text"));
    events.apply(put("id", 1, "email", "x").withTableHash(V2.hash()));
    assertThat(acme.table("t").get(1)).contains(row("id", 1L, "contact", "x", "email", null));
    assertThat(cell(2, "email")).isEqualTo("e");
  }

  @Test
  void aColumnThatTookADroppedOnesNameGetsItsOwnValue() {
    catalog.ensure(V2);
    catalog.ensure(schema("t", "id int64 key", "email text"), BREAKING);
    catalog.ensure(schema("t", "id int64 key", "name text <email"), BREAKING);
    events.apply(put("id", 1, "name", "old", "email", "new").withTableHash(V2.hash()));
    events.apply(put("id", 1, "name", "older").withTableHash(V2.hash()));
    assertThat(acme.table("t").get(1)).contains(row("id", 1L, "name", "new"));
    assertThat(events.pending()).isEmpty();
  }

  @Test
  void aDroppedColumnThatALaterVersionBringsBackIsWaitedFor() {
    catalog.ensure(V2.toBuilder().version(1).build());
    catalog.ensure(V1.toBuilder().version(2).build(), BREAKING);
    expect(put("id", 1, "email", "x").withSchemaVersion(1), APPLIED, Kind.DROPPED_COLUMN);
    expect(put("id", 2, "email", "y").withSchemaVersion(3), PARKED, Kind.MISSING_COLUMN);
    catalog.ensure(V2.toBuilder().version(3).build());
    assertThat(cell(2, "email")).isEqualTo("y");
  }

  @Test
  void aChangeThatIsTakenBackTakesNoEventWithIt() {
    catalog.ensure(V1);
    events.apply(List.of(put("id", 1, "n", 1), put("id", 2, "n", 1), put("id", 3, "email", "x")));
    TableSchema doomed = V2.toBuilder().index(Index.of("one", "n").unique()).build();
    catalog.ensure(doomed, BREAKING.waiting(false));
    expect(put("id", 4, "email", "y"), PARKED, Kind.MISSING_COLUMN);
    varve.finishBackfills();

    catalog.ensure(V2);
    assertThat(List.of(cell(3, "email"), cell(4, "email"))).containsExactly("x", "y");
  }

  @Test
  void anEventThatFailsStaysWithItsErrorAndTries() {
    catalog.ensure(schema("t", "id int64 key", "name text", "unique name"));
    expect(put("id", 1, "name", "a"), APPLIED);
    expect(put("id", 2, "name", "a"), PARKED, Kind.CONSTRAINT);
    assertThat(acme.table("t").get(2)).isEmpty();
    events.replay("t");
    ReplayCounts again = events.replay("t");
    assertThat(List.of(again.replayed(), again.failed(), again.remaining()))
        .containsExactly(0L, 1L, 1L);
    PendingEvent stuck = events.list("t").findFirst().orElseThrow();
    assertThat(stuck.tries()).isEqualTo(2);
    assertThat(stuck.reasons().get(0).detail()).contains("one_name");

    expect(delete("id", 1), APPLIED);
    assertThat(events.replay("t").replayed()).isEqualTo(1);
  }

  @Test
  void aRefusedEventIsReplayedWithTheOneThatCorrectsIt() {
    catalog.ensure(schema("t", "id int64 key", "name text", "n int32", "unique name"));
    events.apply(List.of(put("id", 1, "name", "a"), put("id", 2, "name", "a", "n", 7)));
    expect(put("id", 2, "name", "b"), PARKED, Kind.WAITING);
    assertThat(events.replay(null).replayed()).isEqualTo(2);
    assertThat(acme.table("t").get(2)).contains(row("id", 2L, "name", "b", "n", 7));
  }

  @Test
  void rowsThatTradeUniqueValuesAreReplayedTogether() {
    catalog.ensure(schema("t", "id int64 key", "name text", "unique name"));
    events.apply(List.of(put("id", 1, "name", "a"), put("id", 2, "name", "b")));
    events.apply(List.of(put("id", 1, "name", "b"), put("id", 2, "name", "a")));
    assertThat(events.replay(null).replayed()).isEqualTo(2);
    assertThat(List.of(cell(1, "name"), cell(2, "name"))).containsExactly("b", "a");
  }

  @Test
  void anExpiredEventIsMarkedAndKept() {
    catalog.ensure(V1);
    events.apply(put("id", 1, "email", "x"));
    time.advance(Duration.ofHours(167));
    events.apply(put("id", 2, "email", "y"));
    assertThat(events.pending().get(0).needsAttention()).isFalse();
    time.advance(Duration.ofHours(1));

    assertThat(events.pending().get(0).expired()).isEqualTo(1);
    assertThat(events.list(null).map(PendingEvent::expired)).containsExactly(true, false);
    assertThat(recorded(EventType.EVENTS_EXPIRED)).hasSize(1);
    catalog.ensure(V2);
    assertThat(cell(1, "email")).isEqualTo("x");
  }

  @Test
  void moreThanTheThresholdNeedsAttention() {
    set("pending_event_alert_threshold", "1");
    events.apply(put("id", 1));
    assertThat(events.pending().get(0).overThreshold()).isFalse();
    events.apply(put("id", 2));
    assertThat(events.pending().get(0).overThreshold()).isTrue();
  }

  @Test
  void aDiscardIsRecordedAndFreesThoseBehind() {
    catalog.ensure(V1);
    Event wrong = put("id", 1, "typo", "x");
    events.apply(List.of(wrong, put("id", 1, "name", "a"), put("id", 2, "email", "y")));
    assertThat(events.discard(Discard.all().expiredOnly())).isZero();
    assertThat(events.discard(Discard.ids(List.of("e1")).withNote("a typo"))).isEqualTo(1);

    assertThat(cell(1, "name")).isEqualTo("a");
    assertThat(events.list(null).map(PendingEvent::id)).containsExactly("e3");
    LedgerEntry entry = recorded(EventType.EVENTS_DISCARDED).get(0);
    assertThat(entry.actorDid()).endsWith("alice");
    assertThat(entry.payloadJson()).contains("e1", "a typo");
    expect(wrong, DUPLICATE);
  }

  @Test
  void anExportedEventIsTheOneThatCame() {
    Event event =
        put("id", Long.MAX_VALUE, "d", new BigDecimal("0.10"), "j", Map.of("a", List.of(1)))
            .withSchemaVersion(4)
            .withTableHash("abc");
    events.apply(event);
    assertThat(Json.parse(events.list("t").findFirst().orElseThrow().event().toJson()))
        .isEqualTo(Json.parse(event.toJson()));
  }

  @Test
  void largeEventsReplayWithinTheLimitsOfATransaction() {
    String large = "x".repeat(1_000_000);
    for (int id = 0; id < 14; id++) {
      events.apply(put("id", id, "name", large));
    }
    assertThat(events.list(null).count()).isEqualTo(14);
    catalog.ensure(V1);
    assertThat(events.apply(IntStream.range(0, 14).mapToObj(i -> put("id", i, "n", 1)).toList()))
        .allMatch(result -> result.outcome() == APPLIED);
    assertThat(cell(13, "name")).isEqualTo(large);
  }

  @Test
  void tenantsShareNeitherQueuesNorIds() {
    Event event = put("id", 1);
    events.apply(event);
    Events other = createTenant("other").events();
    assertThat(other.pending()).isEmpty();
    assertThat(other.apply(event).outcome()).isEqualTo(PARKED);
    assertRefused(ErrorCode.NOT_FOUND, () -> varve.tenant("nobody").events().pending());
  }
}
