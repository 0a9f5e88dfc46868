package dev.varve.backup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.error.ErrorCode;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.LedgerEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TenantDeletionTest extends BackupFixture {
  @Test
  void leavesNoKeyAndTouchesNoNeighbour() {
    createTenant("acme2").catalog().ensure(schema("t", "id int32 key"));
    Checkpoint old = acme.ledger().checkpoint();
    byte[] neighbour = export(admin(store).only("acme2"));
    open(new InterceptedStore(store).losingAnswers(), 2).tenants().delete("acme");

    assertThat(keysOf(store, ACME)).isZero();
    assertThat(varve.adminLedger().entries().map(LedgerEntry::eventType))
        .containsOnlyOnce("TENANT_DELETED");
    assertRefused(ErrorCode.NOT_FOUND, () -> varve.tenants().delete("acme"));
    assertThat(open(store, 3).tenant("acme2").catalog().list()).hasSize(1);
    assertThat(export(admin(store).only("acme2"))).isEqualTo(neighbour);

    createTenant("acme");
    assertRefused(ErrorCode.NOT_FOUND, () -> accounts.get(1));
    assertThat(acme.ledger().verify(old).problem()).contains("another ledger");
    assertThat(problems(store)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void isGoneFromTheFirstStepAndResumes(boolean byTheService) {
    fill(4_500);
    assertThatThrownBy(
            () -> open(new InterceptedStore(store).killedAfter(2), 2).tenants().delete("acme"))
        .isInstanceOf(InterceptedStore.SimulatedKillError.class);
    assertThat(keysOf(store, ACME)).isBetween(1_000, 8_000);
    assertRefused(ErrorCode.NOT_FOUND, () -> varve.tenants().describe("acme"));
    assertRefused(ErrorCode.NOT_FOUND, () -> accounts.get(4_499));
    assertRefused(ErrorCode.NOT_FOUND, () -> accounts.put(row("id", 1)));
    assertRefused(ErrorCode.CONFLICT, () -> createTenant("acme"))
        .hasMessageContaining("varve tenant delete acme");

    if (byTheService) {
      varve.finishBackfills();
    } else {
      varve.tenants().delete("acme");
    }
    assertThat(keysOf(store, ACME)).isZero();
    assertThat(createTenant("acme").ledger().size()).isOne();
  }
}
