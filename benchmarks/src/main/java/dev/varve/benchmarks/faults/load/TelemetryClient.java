package dev.varve.benchmarks.faults.load;

import dev.varve.Tenant;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.ledger.EventType;
import dev.varve.telemetry.ReplayOptions;
import dev.varve.telemetry.ReplayReport;
import dev.varve.telemetry.VerdictQuery;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/**
 * A workload client whose every step ingests a batch of readings, some late, which a telemetry rule
 * evaluates by their window's mean.
 */
final class TelemetryClient extends WorkloadClient {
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
  void send(RequestTracker tracker, int step) throws RequestTracker.UnacknowledgedException {
    String answer =
        tracker
            .send(
                RequestKind.INGEST,
                "POST /v1/telemetry",
                numbered(BATCH, i -> reading(step * BATCH + i)).toString(),
                null)
            .body();
    ResultChecks.require(!answer.contains("rejected"), "no reading is rejected: " + answer);
  }

  @Override
  void audit(Tenant tenant, LoadedLedger ledger) {
    List<String> ids =
        tenant
            .telemetry()
            .verdicts(VerdictQuery.all().subject("boiler").pageSize(1_024))
            .map(record -> record.judgement().id())
            .sorted()
            .toList();
    // A batch may take several commits, each with whole readings.
    requireSteps(ids.size() / BATCH, "whole batches");
    ResultChecks.equal(numbered(ids.size(), TelemetryClient::id), ids, "the readings");
    ResultChecks.equal(
        ids,
        ledger.values(EventType.VERDICT_RECORDED, "record_id").stream()
            .filter(id -> id.startsWith("reading/"))
            .toList(),
        "the ledger's verdicts");
    ReplayReport replay = tenant.telemetry().replay(ReplayOptions.all());
    ResultChecks.equal(0L, replay.diverged(), "verdicts that diverge in a replay");
    ResultChecks.require(replay.matched() >= ids.size(), "a replay matches every reading");
  }
}
