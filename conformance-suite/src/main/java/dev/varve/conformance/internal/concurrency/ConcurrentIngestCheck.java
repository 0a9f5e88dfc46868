package dev.varve.conformance.internal.concurrency;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.conformance.internal.TemporaryStore;
import dev.varve.telemetry.IngestResult;
import dev.varve.telemetry.ReplayOptions;
import dev.varve.telemetry.ReplayReport;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.telemetry.VerdictQuery;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Checks that verdicts re-evaluate exactly after two Varve instances ingest one subject's readings
 * at once, through stores that keep failing, while its telemetry rule changes. Every reading is
 * sent by two writers.
 */
public final class ConcurrentIngestCheck {
  private static final int WRITERS = 4;
  private static final int RECORDS = 400;
  private static final int BATCH = 25;
  private static final Instant START = Instant.parse("2020-01-01T00:00:00Z");

  private ConcurrentIngestCheck() {}

  public static void check(TemporaryStore temporaryStore) {
    List<ScriptedFaultStore.Fault> faults = List.of(ScriptedFaultStore.Fault.values());
    try (Varve one = Varve.builder().open(new ScriptedFaultStore(temporaryStore.open(), faults));
        Varve other = Varve.builder().open(new ScriptedFaultStore(temporaryStore.open(), faults))) {
      List<Tenant> servers = List.of(one.tenant("default"), other.tenant("default"));
      servers.get(0).rules().load(summing("a"), true);
      BackgroundTasks.join(
          IntStream.range(0, WRITERS)
              .mapToObj(
                  writer -> BackgroundTasks.start(() -> send(servers.get(writer % 2), writer)))
              .toList());

      for (Tenant tenant : servers) {
        assertThat(tenant.telemetry().verdicts(VerdictQuery.all()))
            .as("buffered records")
            .hasSize(RECORDS);
        ReplayReport report = tenant.telemetry().replay(ReplayOptions.all());
        assertThat(List.of(report.matched(), report.diverged(), report.skipped()))
            .as("verdicts that matched, diverged and were skipped")
            .containsExactly((long) RECORDS, 0L, 0L);
        assertThat(tenant.ledger().verify().problem()).isNull();
      }
    }
  }

  private static void send(Tenant tenant, int writer) {
    List<TelemetryRecord> share =
        IntStream.range(0, RECORDS)
            .filter(n -> n % 2 == writer / 2)
            .mapToObj(ConcurrentIngestCheck::record)
            .toList();
    for (int from = 0; from < share.size(); from += BATCH) {
      if (writer == 0 && from == share.size() / 2) {
        tenant.rules().load(summing("b"), true);
      }
      tenant
          .telemetry()
          .ingestAll(share.subList(from, from + BATCH))
          .forEach(IngestResult::orElseThrow);
    }
  }

  /** Scattered in time, and some at the same time. */
  private static TelemetryRecord record(int n) {
    return TelemetryRecord.of(
        "r" + n,
        START.plusSeconds(n * 37 % 331),
        "s",
        Map.of("a", n, "b", BigDecimal.valueOf(n, 2)));
  }

  private static String summing(String metric) {
    return """
        {"metadata": {"version": "%1$s"}, "tag_registry": {"s": "r"},
         "rules": [{"id": "r", "track": "symbolic", "requires_recent_within_seconds": 20,
                    "predicate": {"operator": "window_avg", "metric": "%1$s", "seconds": 90, "value": 2}}]}
        """
        .formatted(metric);
  }
}
