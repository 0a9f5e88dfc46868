package dev.varve.telemetry;

import static dev.varve.telemetry.ReplayResult.Outcome.MATCHED;
import static dev.varve.telemetry.ReplayResult.Outcome.SKIPPED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.ledger.EventType;
import dev.varve.ledger.LedgerEntry;
import dev.varve.storage.internal.Keyspace;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReadingExpiryTest extends TelemetryFixture {
  private static final long DAY = 86_400;

  private void keepDays(int days) {
    varve.tenants().set("acme", Map.of("buffer_retention_days", "" + days));
  }

  @Test
  void aNewTenantKeepsEverythingAndTheDefaultOneThirtyDays() {
    Telemetry byDefault = varve.tenant("default").telemetry();
    send(0, 1);
    byDefault.ingest(record("s", 0, "{}"));
    time.advance(Duration.ofDays(30));
    assertThat(byDefault.expire().records()).isZero();
    time.advance(Duration.ofSeconds(1));
    assertThat(byDefault.expire().records()).isEqualTo(1);
    time.advance(Duration.ofDays(9_999));
    assertThat(telemetry.expire().records()).isZero();
  }

  @Test
  void aDayGoesOnlyWhenAllOfItIsPastByItsOwnTimeAndByArrival() {
    keepDays(1);
    send(0, 1);
    send(DAY, 1);
    telemetry.ingest(TelemetryRecord.of("today", time.now(), "s", Map.of()));
    time.advance(Duration.ofHours(25));
    telemetry.ingest(record("another", DAY + 5, "{}"));

    assertThat(telemetry.expire().days()).isEqualTo(1);

    assertThat(telemetry.verdicts(VerdictQuery.all())).hasSize(3);
    assertThat(entries(EventType.BUFFER_PARTITION_DROPPED))
        .extracting(LedgerEntry::payloadJson)
        .containsExactly(json("{'complete':true,'day':'2026-01-01','records':1}"));
  }

  @Test
  void largeDaysGoInSeveralCommitsAndLeaveNoKey() {
    keepDays(1);
    load(sumOver(DAY));
    telemetry.ingestAll(
        IntStream.range(0, 6_000)
            .mapToObj(n -> record(n % 60 == 0 ? "t" + n : "s", n * 7_919 % 6_000 * 15L, "{'v':1}"))
            .toList());
    time.advance(Duration.ofDays(2));

    Expiry expiry = telemetry.expire();

    assertThat(List.of(expiry.days(), expiry.records())).containsExactly(2L, 6_000L);
    assertThat(entries(EventType.BUFFER_PARTITION_DROPPED)).hasSizeGreaterThan(2);
    assertThat(
            Stream.of("BUFFER", "RECORD_ID", "SUBJECT", "TOTALS", "BUFFER_DAY", "DAY_SUBJECT")
                .map(name -> storedKeys(Keyspace.Family.valueOf(name))))
        .containsOnly(0);
    assertThat(outcomes()).hasSize(6_000).containsOnly(SKIPPED);
  }

  @Test
  void aVerdictWhoseWindowHasExpiredIsSkippedAndLaterOnesAreExact() {
    keepDays(1);
    load(sumOver(60));
    send(DAY - 1, 1);
    time.advance(Duration.ofDays(2));
    send(DAY + 58, 2);
    send(DAY + 60, 4);
    telemetry.expire();
    assertThat(send(DAY, 8).reasoning()).contains("is 8 (n = 1)");

    List<ReplayResult> results = replay(ReplayOptions.all());

    assertThat(results)
        .extracting(ReplayResult::outcome)
        .containsExactly(SKIPPED, SKIPPED, MATCHED, MATCHED);
    assertThat(results.get(0).reason())
        .isEqualTo("the record has expired: entry 7 dropped the records of 2026-01-01");
    assertThat(results.get(1).reason()).startsWith("its window has expired");
  }

  @Test
  void aVerdictWhosePreviousRecordHasExpiredIsSkipped() {
    keepDays(1);
    load("'operator':'since_last','value_seconds':1");
    send(0, 0);
    time.advance(Duration.ofDays(2));
    send(5 * DAY, 0);
    send(6 * DAY, 0);
    telemetry.expire();
    assertThat(outcomes()).containsExactly(SKIPPED, SKIPPED, MATCHED);
  }

  @Test
  void recordsThatOutliveTheirLedgerEntriesCannotVouchForAVerdict() {
    varve.tenants().set("acme", Map.of("retention_class", "transient"));
    load(sumOver(60));
    send(0, 1);
    time.advance(Duration.ofDays(8));
    send(59, 1);
    send(60, 1);
    assertThat(acme.ledger().expire()).isEqualTo(4);

    assertThat(outcomes()).containsExactly(SKIPPED, MATCHED);
    assertThat(telemetry.replay(ReplayOptions.range(2, 3)).expiredEntries()).isEqualTo(2);
    assertThat(telemetry.verdicts(VerdictQuery.all())).hasSize(3);
  }
}
