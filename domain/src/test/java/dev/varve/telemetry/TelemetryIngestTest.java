package dev.varve.telemetry;

import static dev.varve.telemetry.IngestResult.Outcome.ACCEPTED;
import static dev.varve.telemetry.IngestResult.Outcome.DUPLICATE;
import static dev.varve.telemetry.IngestResult.Outcome.REJECTED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.encoding.Json;
import dev.varve.error.ErrorCode;
import dev.varve.ledger.EventType;
import dev.varve.ledger.LedgerEntry;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TelemetryIngestTest extends TelemetryFixture {
  private static TelemetryRecord reading(String id, Instant at, String subject, String v) {
    return TelemetryRecord.of(id, at, subject, Json.parse("{\"v\":" + v + "}"));
  }

  private List<String> ids(VerdictQuery query) {
    return telemetry.verdicts(query).map(record -> record.judgement().id()).toList();
  }

  @Test
  void theEntryNamesTheMeasurementTheRuleAndTheEvaluator() {
    RuleSetInfo loaded = load(sumOver(60));
    Judgement judgement =
        telemetry.ingest(
            TelemetryRecord.of("a", START, "S", Json.parse("{\"v\": 1.50, \"a\": 1e2}")));

    // printf '{"a":100,"v":1.5}' | sha256sum
    String hash = "54279721f9bae9470030789cb602fb49a6fd7b629fc51a8d0568095a33a0d2ca";
    LedgerEntry entry = entries(EventType.VERDICT_RECORDED).get(0);
    assertThat(entry.seq()).isEqualTo(judgement.seq());
    assertThat(payload(entry))
        .containsEntry("measurement_hash", hash)
        .containsEntry("rule_id", "r")
        .containsEntry("rule_set_version", "v1")
        .containsEntry("rule_set_hash", loaded.hash())
        .containsEntry("evaluator_version", "1")
        .containsEntry("verdict", "CLEAR");
    JudgedRecord stored = telemetry.page(VerdictQuery.all().id("a")).items().get(0);
    assertThat(stored.judgement()).isEqualTo(judgement);
    assertThat(stored.measurement()).hasToString("{\"a\":100,\"v\":1.5}");
    assertThat(stored.arrivedAt()).isEqualTo("2026-03-01T09:00:00.123456Z");
  }

  @Test
  void theSameIdGivesTheFirstVerdictAndOtherContentIsRefused() {
    load(sumOver(60));
    Judgement first = telemetry.ingest(reading("a", START, "s", "1"));
    load(sumOver(1));
    long size = acme.ledger().size();

    List<IngestResult> results =
        telemetry.ingestAll(
            List.of(
                reading("a", START, " S", "1.0"),
                reading("a", START, "s", "2"),
                reading("a", START.plusSeconds(1), "s", "1"),
                reading("a", START, "t", "1")));

    assertThat(results)
        .extracting(IngestResult::outcome)
        .containsExactly(DUPLICATE, REJECTED, REJECTED, REJECTED);
    assertThat(results.get(0).judgement()).isEqualTo(first);
    assertRefused(ErrorCode.ALREADY_EXISTS, results.get(1)::orElseThrow)
        .hasMessageContaining("another measurement");
    assertThat(acme.ledger().size()).isEqualTo(size);
  }

  @Test
  void anIdThatRepeatsWithinABatchCountsOnce() {
    load(sumOver(60));
    List<IngestResult> results =
        telemetry.ingestAll(
            List.of(
                reading("a", START, "s", "1"),
                reading("a", START, "s", "1"),
                reading("a", START, "s", "5"),
                reading("b", START, "s", "2")));
    assertThat(results)
        .extracting(IngestResult::outcome)
        .containsExactly(ACCEPTED, DUPLICATE, REJECTED, ACCEPTED);
    assertThat(results.get(3).orElseThrow().reasoning()).contains("is 3 (n = 2)");
  }

  @Test
  void theFutureIsRejectedPastTheSkewAndThePastIsWelcome() {
    Instant limit = time.now().plusSeconds(60);
    TelemetryRecord early = reading("b", limit.plusNanos(1_000), "s", "1");
    assertThat(
            telemetry.ingestAll(
                List.of(
                    reading("a", limit, "s", "1"),
                    early,
                    reading("c", Instant.parse("0001-01-01T00:00:00Z"), "s", "1"))))
        .extracting(IngestResult::outcome)
        .containsExactly(ACCEPTED, REJECTED, ACCEPTED);
    varve.tenants().set("acme", Map.of("max_clock_skew_seconds", "61"));
    assertThat(telemetry.ingest(early).reasoning()).isEqualTo("no rule set is loaded");
  }

  @Test
  void aRecordPastALimitIsRefusedByName() {
    assertRefused(
            ErrorCode.TOO_LARGE,
            () -> TelemetryRecord.of("a", START, "s", Map.of("v", "x".repeat(65_536))))
        .hasMessageContaining("64 KiB");
    assertRefused(ErrorCode.TOO_LARGE, () -> reading("a".repeat(256), START, "s", "1"))
        .hasMessageContaining("255 bytes");
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> reading("a", START, " ", "1"))
        .hasMessageContaining("subject is empty");
    assertRefused(
        ErrorCode.INVALID_ARGUMENT,
        () -> TelemetryRecord.of("a", START, "s", Map.of("v", Double.NaN)));
    assertRefused(
        ErrorCode.NOT_FOUND, () -> varve.tenant("nobody").telemetry().ingestAll(List.of()));
  }

  @Test
  void aListTooLargeForOneTransactionTakesSeveral() {
    List<TelemetryRecord> large =
        IntStream.range(0, 170)
            .mapToObj(n -> TelemetryRecord.of("r" + n, START, "s", Map.of("v", "x".repeat(65_000))))
            .toList();
    assertThat(telemetry.ingestAll(large))
        .extracting(IngestResult::outcome)
        .hasSize(170)
        .containsOnly(ACCEPTED);
    assertThat(telemetry.verdicts(VerdictQuery.all().pageSize(1_000))).hasSize(170);
  }

  @Test
  void verdictsAreListedBySubjectThenTimeThenArrival() {
    load("'operator':'lt','metric':'v','value':5");
    telemetry.ingestAll(
        List.of(
            reading("other", START, "s2", "1"),
            reading("third", START.plusSeconds(9), "s", "9"),
            reading("z-first", START, "S", "1"),
            reading("a-second", START, "s", "7"),
            reading("1969", Instant.parse("1969-12-31T23:59:59Z"), "s", "1")));
    VerdictQuery all = VerdictQuery.all().pageSize(1);

    assertThat(ids(all)).containsExactly("1969", "z-first", "a-second", "third", "other");
    assertThat(ids(all.subject(" S").descending(true)))
        .containsExactly("third", "a-second", "z-first", "1969");
    assertThat(ids(all.from(START).to(START))).containsExactly("z-first", "a-second", "other");
    assertThat(ids(all.from(START.plusNanos(1)).to(Instant.MAX))).containsExactly("third");
    assertThat(ids(all.verdicts(Set.of(Verdict.FLAG)))).containsExactly("a-second", "third");
    assertThat(telemetry.subjects(null).items()).containsExactly("s", "s2");
    assertThat(createTenant("other").telemetry().verdicts(all)).isEmpty();
    assertRefused(
        ErrorCode.INVALID_ARGUMENT,
        () -> telemetry.page(all.subject("s2").after(telemetry.page(all).cursor())));
  }

  @Test
  void aTimeFilterPassesOverLongRunsOfEverySubject() {
    telemetry.ingestAll(
        IntStream.range(0, 7_500)
            .mapToObj(
                n -> reading("s" + n % 3 + "@" + n / 3, START.plusSeconds(n / 3), "s" + n % 3, "1"))
            .toList());
    VerdictQuery middle =
        VerdictQuery.all().from(START.plusSeconds(1_200)).to(START.plusSeconds(1_201)).pageSize(4);
    assertThat(ids(middle))
        .containsExactly("s0@1200", "s0@1201", "s1@1200", "s1@1201", "s2@1200", "s2@1201");
    assertThat(ids(middle.descending(true)))
        .containsExactly("s2@1201", "s2@1200", "s1@1201", "s1@1200", "s0@1201", "s0@1200");
  }
}
