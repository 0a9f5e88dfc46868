package dev.varve.benchmarks.faults.load;

import dev.varve.Tenant;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.ledger.EventType;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.rollout.Event;
import dev.varve.rollout.PendingEvent;
import dev.varve.schema.TableSchema;
import java.util.List;
import java.util.stream.Stream;

/**
 * A workload client whose every step sends events with a column that their table lacks, so that
 * they are parked. It then adds the column, and replays them.
 */
final class EventReplayClient extends WorkloadClient {
  private static final int BATCH = 30;

  private volatile int parked;

  static void prepare(Tenant tenant) {
    tenant.catalog().ensure(TableSchema.parse(schema(0)));
  }

  private static String schema(int added) {
    return "{\"name\": \"mirror\", \"primary_key\": [\"id\"], \"columns\": [{\"name\": \"id\", \"type\": \"text\"}%s]}"
        .formatted(
            String.join(
                "", numbered(added, i -> ", {\"name\": \"c" + i + "\", \"type\": \"text\"}")));
  }

  private static String id(int number) {
    return "event/" + (1_000_000 + number);
  }

  private static String event(int number) {
    return Event.insert(
            id(number), "mirror", Row.of("id", id(number)).with("c" + number / BATCH, id(number)))
        .toJson();
  }

  @Override
  boolean hasMore() {
    return acknowledged() < 900;
  }

  @Override
  void send(RequestTracker tracker, int step) throws RequestTracker.UnacknowledgedException {
    String answer =
        tracker
            .send(
                RequestKind.PARKING,
                "POST /v1/events",
                String.join("\n", numbered(BATCH, i -> event(step * BATCH + i))),
                null)
            .body();
    ResultChecks.require(
        !answer.contains("\"rejected\"") && !answer.contains("\"applied\""),
        "each event is parked, or was: " + answer);
    parked = (step + 1) * BATCH;
    tracker.send(RequestKind.SET_UP, "PUT /v1/tables/mirror", schema(step + 1), null);
    ResultChecks.equal(
        "0",
        tracker.send(RequestKind.REPLAY, "POST /v1/pending/replay", "", null).member("remaining"),
        "events left after a replay");
  }

  @Override
  void acceptLoss() {
    super.acceptLoss();
    parked = acknowledged() * BATCH;
  }

  @Override
  void audit(Tenant tenant, LoadedLedger ledger) {
    List<Row> rows = tenant.table("mirror").query(Query.all().pageSize(1_024)).toList();
    requireSteps(rows.size() / BATCH, "replayed batches");
    for (int i = 0; i < rows.size(); i++) {
      ResultChecks.equal(
          id(i), String.valueOf(rows.get(i).get("c" + i / BATCH)), "a replayed event's value");
    }
    List<String> applied = column(rows.stream(), "id");
    ResultChecks.equal(
        applied, ledger.values(EventType.EVENTS_REPLAYED, "ids"), "the ledger's replayed events");
    List<String> all =
        Stream.concat(applied.stream(), tenant.events().list("mirror").map(PendingEvent::id))
            .toList();
    ResultChecks.equal(
        numbered(all.size(), EventReplayClient::id),
        all,
        "the events that are applied, then those that wait");
    ResultChecks.require(all.size() >= parked, "no event that was acknowledged is lost");
  }
}
