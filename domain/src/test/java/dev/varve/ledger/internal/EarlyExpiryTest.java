package dev.varve.ledger.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.StoreAdmin;
import dev.varve.commit.internal.GroupCommitter;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.encoding.spi.Hash;
import dev.varve.ledger.EventType;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.ports.Observer;
import dev.varve.ports.Randomness;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.WritableTenantView;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.tenancy.internal.RetentionClass;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** An expiry that retention cannot have made is caught, although its hashes are all correct. */
class EarlyExpiryTest extends LedgerFixture {
  /** Does what retention does to the first entries, whatever their age. */
  private void forgeExpiry(long through, RetentionClass retention) {
    GroupCommitter committer = new GroupCommitter(store, time, Randomness.seeded(2), Observer.NONE);
    new TenantHandle(ACME, LedgerActor.SYSTEM, store, committer, time)
        .updateLedger(
            commit -> {
              WritableTenantView keys = commit.keys();
              List<Hash> leaves =
                  LongStream.rangeClosed(1, through)
                      .mapToObj(seq -> entry(keys, seq).leaf())
                      .toList();
              String lastHash = entry(keys, through).hash().toString();
              keys.append(Keyspace.expiredLeaves(1), StoredMerkleTree.pack(leaves).array());
              remove(keys, 1, through);
              commit.head(commit.head().expiredThrough(through));
              return commit.record(
                  EventType.LEDGER_EXPIRED,
                  new LedgerExpiryPayload(through, lastHash).payload(1, retention));
            });
  }

  private void retain(String retention) {
    varve.tenants().set("acme", Map.of("retention_class", retention));
  }

  @Test
  void inALedgerThatIsYoungerThanItsRetention() {
    retain("operational");
    time.advance(Duration.ofDays(29));
    forgeExpiry(2, RetentionClass.OPERATIONAL);
    assertBroken(ledger.verify(), 3, "expires entries early");
    assertBroken(verify(export(), ledger.checkpoint()), 3, "expires entries early");
  }

  @Test
  void inATenantWithNoRetentionClass() {
    time.advance(Duration.ofDays(100));
    forgeExpiry(1, RetentionClass.TRANSIENT);
    assertBroken(ledger.verify(), 2, "the tenant's was none");
    retain("transient");
    assertBroken(verify(export(), ledger.checkpoint()), 2, "the tenant's was none");
  }

  @Test
  void underAShorterClassThanTheLedgerRecords() {
    retain("forensic_long");
    time.advance(Duration.ofDays(100));
    forgeExpiry(1, RetentionClass.TRANSIENT);
    assertBroken(verify(export(), ledger.checkpoint()), 3, "the tenant's was forensic_long");
  }

  @Test
  void inAnOldLedgerByTheTimesThatTheStateKeeps() {
    retain("transient");
    time.advance(Duration.ofDays(100));
    catalog.ensure(schema("t", "id int32 key"));
    acme.telemetry().ingest(TelemetryRecord.of("r", time.now(), "s", Map.of("v", 4)));
    forgeExpiry(4, RetentionClass.TRANSIENT);
    List<String> found = new ArrayList<>();
    StoreAdmin.open(store, time).check(finding -> found.add(finding.problem()));
    assertThat(found)
        .satisfiesExactly(
            table -> assertThat(table).contains("generation 1", "too new"),
            reading -> assertThat(reading).contains("entry 4 was expired early"));
  }

  @Test
  void aRealExpiryStaysValidWhenTheClassChangesAfterwards() {
    age(5, 8);
    ledger.expire();
    for (String retention : List.of("forensic_long", "", "operational")) {
      retain(retention);
      assertThat(ledger.verify().problem()).isNull();
      assertThat(verify(export(), ledger.checkpoint()).problem()).isNull();
    }
  }
}
