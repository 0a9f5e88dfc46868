package dev.varve.benchmarks.faults.load;

import dev.varve.Tenant;
import dev.varve.benchmarks.lab.Checks;
import dev.varve.ledger.EventType;
import dev.varve.telemetry.ReplayOptions;
import dev.varve.telemetry.ReplayReport;
import dev.varve.telemetry.VerdictQuery;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** Each step is a batch of readings, some late, that a rule judges by their window's mean. */
final class Sensor extends Client {
  private static final int BATCH = 10;

  private final Instant start =
      Instant.now().minus(Duration.ofDays(1)).truncatedTo(ChronoUnit.SECONDS);

  static void prepare(Tenant tenant) {
    tenant
        .rules()
        .load(
            """
        {"metadata": {"version": "1"}, "tag_registry": {"boiler": "mean", "archive": "mean"}, "rules": [{"id": "mean", "track": "symbolic",
         "predicate": {"operator": "window_avg", "metric": "celsius", "seconds": 60, "op": "lte", "value": 50}}]}
        """,
            true);
  }

  private static String id(int number) {
    return "reading/" + (1_000_000 + number);
  }

  private String reading(int number) {
    return "{\"id\": \"%s\", \"timestamp\": \"%s\", \"subject\": \"boiler\", \"measurement\": {\"celsius\": %s}}"
        .formatted(
            id(number),
            start.plusMillis(500L * number - (number % 7 == 0 ? 20_000 : 0)),
            number * 37 % 101);
  }

  @Override
  void send(Traffic traffic, int step) throws Traffic.Interrupted {
    String answer =
        traffic
            .send(
                Work.INGEST,
                "POST /v1/telemetry",
                numbered(BATCH, i -> reading(step * BATCH + i)).toString(),
                null)
            .body();
    Checks.require(!answer.contains("rejected"), "no reading is rejected: " + answer);
  }

  @Override
  void audit(Tenant tenant, Entries ledger) {
    List<String> ids =
        tenant
            .telemetry()
            .verdicts(VerdictQuery.all().subject("boiler").pageSize(1_024))
            .map(record -> record.judgement().id())
            .sorted()
            .toList();
    // A batch may take several commits, each with whole readings.
    requireSteps(ids.size() / BATCH, "whole batches");
    Checks.equal(numbered(ids.size(), Sensor::id), ids, "the readings");
    Checks.equal(
        ids,
        ledger.values(EventType.VERDICT_RECORDED, "record_id").stream()
            .filter(id -> id.startsWith("reading/"))
            .toList(),
        "the ledger's verdicts");
    ReplayReport replay = tenant.telemetry().replay(ReplayOptions.all());
    Checks.equal(0L, replay.diverged(), "verdicts that diverge in a replay");
    Checks.require(replay.matched() >= ids.size(), "a replay matches every reading");
  }
}
