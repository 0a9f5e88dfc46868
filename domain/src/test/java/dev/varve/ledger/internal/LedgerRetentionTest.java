package dev.varve.ledger.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.error.ErrorCode;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.Verification;
import dev.varve.storage.internal.Keyspace;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LedgerRetentionTest extends LedgerFixture {
  @Test
  void withNoClassEntriesStay() {
    time.advance(Duration.ofDays(4_000));
    assertThat(ledger.expire()).isZero();
    assertThat(ledger.size()).isOne();
  }

  @ParameterizedTest
  @CsvSource({"forensic_long, 365", "forensic_short, 90", "operational, 30", "transient, 7"})
  void eachClassKeepsItsDays(String retention, int days) {
    varve.tenants().set("acme", Map.of("retention_class", retention));
    time.advance(Duration.ofDays(days));
    assertThat(ledger.expire()).isZero();
    time.advance(Duration.ofSeconds(1));
    assertThat(ledger.expire()).isEqualTo(2);
    assertThat(ledger.entries())
        .extracting(LedgerEntry::eventType)
        .containsExactly("LEDGER_EXPIRED");
    assertThat(ledger.expire()).isZero();
  }

  @Test
  void whatRemainsVerifiesAndProvesAndOldCheckpointsHold() {
    growTo(9);
    Checkpoint first = ledger.checkpoint();
    for (int old : new int[] {20, 45, 4_300}) {
      age(old, old + 5);
      ledger.expire();
      assertThat(ledger.expiredThrough()).isEqualTo(old);
      assertThat(storedKeys(Keyspace.Family.LEDGER)).isEqualTo(ledger.size() - old);
      for (Verification result :
          List.of(ledger.verify(first), verify(export(), ledger.checkpoint()))) {
        assertThat(result.problem()).isNull();
        assertThat(result.expired()).isEqualTo(old);
        assertThat(result.verified()).isEqualTo(ledger.size() - old);
      }
      assertThat(auditor.verifyProof(ledger.proveInclusion(old + 1, 0), null).problem()).isNull();
      assertThat(auditor.verifyProof(ledger.proveConsistency(9, 0), first).problem()).isNull();
      assertRefused(ErrorCode.NOT_FOUND, () -> ledger.proveInclusion(old, 0))
          .hasMessageContaining("expired");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"edit", "edit with its neighbour", "removal"})
  void expiryRefusesToRemoveTheEvidenceOf(String tampering) {
    age(40, 50);
    tamper(
        keys -> {
          edit(keys, 20);
          if (tampering.equals("removal")) {
            remove(keys, 20, 20);
          } else if (!tampering.equals("edit")) {
            relink(keys, 21);
          }
        });
    assertRefused(ErrorCode.CORRUPT, ledger::expire);
    assertThat(ledger.expiredThrough()).isZero();
    assertThat(ledger.verify().intact()).isFalse();
  }

  @Test
  void aRemovalDressedAsExpiryIsReported() {
    age(32, 50);
    ledger.expire();
    tamper(
        keys -> {
          keys.append(Keyspace.expiredLeaves(33), entry(keys, 33).leaf().bytes());
          remove(keys, 33, 33);
          keys.put(Keyspace.HEAD, LedgerHead.read(keys).expiredThrough(33).encode());
        });
    assertBroken(ledger.verify(), 1, "no entry records the expiry of entries 1 to 33");
    assertBroken(verify(export(), ledger.checkpoint()), 1, "no entry records the expiry");
  }

  @Test
  void anEditOfWhatExpiryLeftIsReported() {
    age(40, 70);
    ledger.expire();
    tamper(keys -> replace(keys, Keyspace.expiredLeaves(33), new byte[8 * 32]));
    assertBroken(ledger.verify(), 33, "entries 33 to 64");
    tamper(keys -> keys.expire(Keyspace.Family.EXPIRED_LEAVES.all()));
    assertBroken(ledger.verify(), 1, "leaf hash is missing");
  }

  @Test
  void aCheckpointFromBeforeTheExpiryCannotVouchForAnExport() {
    age(40, 50);
    Checkpoint before = ledger.checkpoint();
    ledger.expire();
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> verify(export(), before))
        .hasMessageContaining("--since-size 50");
  }

  @Test
  void aListThatExpiryOvertakesFailsRatherThanSkips() {
    age(40, 50);
    String cursor = ledger.page(1, 50, 10, null).cursor();
    ledger.expire();
    assertRefused(ErrorCode.CONFLICT, () -> ledger.page(1, 50, 10, cursor));
  }
}
