package dev.varve.benchmarks.faults.load;

import dev.varve.Tenant;
import dev.varve.benchmarks.lab.Checks;
import dev.varve.ledger.EventType;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.rollout.Event;
import dev.varve.rollout.PendingEvent;
import dev.varve.schema.TableSchema;
import java.util.List;
import java.util.stream.Stream;

/**
 * Each step sends events that are ahead of their table, which parks them; then adds their column,
 * and replays them.
 */
final class Upstream extends Client {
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
  void send(Traffic traffic, int step) throws Traffic.Interrupted {
    String answer =
        traffic
            .send(
                Work.PARKING,
                "POST /v1/events",
                String.join("\n", numbered(BATCH, i -> event(step * BATCH + i))),
                null)
            .body();
    Checks.require(
        !answer.contains("\"rejected\"") && !answer.contains("\"applied\""),
        "each event is parked, or was: " + answer);
    parked = (step + 1) * BATCH;
    traffic.send(Work.SET_UP, "PUT /v1/tables/mirror", schema(step + 1), null);
    Checks.equal(
        "0",
        traffic.send(Work.REPLAY, "POST /v1/pending/replay", "", null).member("remaining"),
        "events left after a replay");
  }

  @Override
  void acceptLoss() {
    super.acceptLoss();
    parked = acknowledged() * BATCH;
  }

  @Override
  void audit(Tenant tenant, Entries ledger) {
    List<Row> rows = tenant.table("mirror").query(Query.all().pageSize(1_024)).toList();
    requireSteps(rows.size() / BATCH, "replayed batches");
    for (int i = 0; i < rows.size(); i++) {
      Checks.equal(
          id(i), String.valueOf(rows.get(i).get("c" + i / BATCH)), "a replayed event's value");
    }
    List<String> applied = column(rows.stream(), "id");
    Checks.equal(
        applied, ledger.values(EventType.EVENTS_REPLAYED, "ids"), "the ledger's replayed events");
    List<String> all =
        Stream.concat(applied.stream(), tenant.events().list("mirror").map(PendingEvent::id))
            .toList();
    Checks.equal(
        numbered(all.size(), Upstream::id),
        all,
        "the events that are applied, then those that wait");
    Checks.require(all.size() >= parked, "no event that was acknowledged is lost");
  }
}
