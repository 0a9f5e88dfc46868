package dev.varve.benchmarks.faults.load;

import dev.varve.Tenant;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.ledger.EventType;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.telemetry.VerdictQuery;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;

/**
 * A workload client that expires old data. Each step shortens the tenant's retention, and then
 * expires the readings and ledger entries of one more period (an era).
 */
final class ExpiryClient extends WorkloadClient {
  private record Era(int daysAgo, String retentionClass) {}

  private static final List<Era> ERAS =
      List.of(
          new Era(400, "forensic_long"),
          new Era(120, "forensic_short"),
          new Era(50, "operational"),
          new Era(15, "transient"));
  private static final int DAYS = 8;
  private static final int READINGS_A_DAY = 3;

  /** How long before now a tenant must be created, to have all those eras. */
  static final Duration AGE = Duration.ofDays(401);

  private final String tenant;
  private final String adminToken;

  ExpiryClient(String tenant, String adminToken) {
    this.tenant = tenant;
    this.adminToken = adminToken;
  }

  /** {@code clock} is the one that {@code tenant} reads. */
  static void prepare(Tenant tenant, AtomicReference<Instant> clock) {
    for (Era era : ERAS) {
      Instant then = Instant.now().minus(Duration.ofDays(era.daysAgo()));
      clock.set(then);
      tenant
          .telemetry()
          .ingestAll(
              IntStream.range(0, DAYS * READINGS_A_DAY)
                  .mapToObj(
                      i ->
                          TelemetryRecord.of(
                              era.daysAgo() + "/" + i,
                              then.minus(Duration.ofDays(i % DAYS)),
                              "archive",
                              Map.of("celsius", i)))
                  .toList());
    }
  }

  @Override
  boolean hasMore() {
    return acknowledged() < ERAS.size();
  }

  @Override
  void send(RequestTracker tracker, int step) throws RequestTracker.UnacknowledgedException {
    Era era = ERAS.get(step);
    String settings =
        "{\"settings\": {\"buffer_retention_days\": %s, \"retention_class\": \"%s\"}}"
            .formatted(era.daysAgo() - 3, era.retentionClass());
    tracker.sendAs(
        adminToken, RequestKind.SET_UP, "PATCH /v1/admin/tenants/" + tenant, settings, null);
    tracker.send(RequestKind.EXPIRY, "POST /v1/telemetry/expire", "", null);
    tracker.send(RequestKind.EXPIRY, "POST /v1/ledger/expire", "", null);
  }

  @Override
  void audit(Tenant tenant, LoadedLedger ledger) {
    List<String> kept =
        tenant
            .telemetry()
            .verdicts(VerdictQuery.all().subject("archive").pageSize(1_024))
            .map(record -> record.judgement().id())
            .toList();
    List<String> entered = ledger.values(EventType.VERDICT_RECORDED, "record_id");
    for (int i = 0; i < ERAS.size(); i++) {
      String prefix = ERAS.get(i).daysAgo() + "/";
      for (List<String> ids : List.of(kept, entered)) {
        long left = ids.stream().filter(id -> id.startsWith(prefix)).count();
        ResultChecks.require(i >= acknowledged() || left == 0, "an era that was expired is gone");
        ResultChecks.require(
            i < begun() || left == DAYS * READINGS_A_DAY, "an era within retention is whole");
      }
    }
    int dropped =
        ledger.values(EventType.BUFFER_PARTITION_DROPPED, "records").stream()
            .mapToInt(Integer::parseInt)
            .sum();
    ResultChecks.equal(
        ERAS.size() * DAYS * READINGS_A_DAY,
        kept.size() + dropped,
        "readings that are kept, or dropped with a ledger entry");
  }
}
