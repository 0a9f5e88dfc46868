package dev.varve.backup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.StoreAdmin;
import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.LedgerEntry;
import dev.varve.memory.spi.MemoryStore;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Store;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.WriteBatch;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.WritableTenantView;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoreCopyTest extends BackupFixture {
  private StoreAdmin scope(Store on, boolean alone) {
    return alone ? admin(on).only("acme") : admin(on);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void noAcknowledgedWriteIsLost(boolean alone) {
    fill(4_500);
    List<Integer> acknowledged = new ArrayList<>();
    List<ErrorCode> refused = new ArrayList<>();
    Runnable writer =
        () -> {
          int id = acknowledged.size();
          try {
            acme.write(new WriteBatch().put("accounts", row("id", -1 - id)).delete("accounts", id));
            acknowledged.add(id);
          } catch (VarveException fenced) {
            refused.add(fenced.code());
          }
        };
    scope(store, alone)
        .copyTo(admin(new InterceptedStore(other).losingAnswers().beforeEachCall(writer)), false);

    Table<Row> moved = open(other, 2).tenant("acme").table("accounts");
    assertThat(acknowledged)
        .hasSizeGreaterThan(5)
        .allMatch(id -> moved.get(-1 - id).isPresent() && moved.get(id).isEmpty());
    assertThat(refused).isNotEmpty().containsOnly(ErrorCode.UNAVAILABLE);
    assertThat(export(scope(other, alone))).isEqualTo(export(scope(store, alone)));
    assertThat(problems(other)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void resumesAfterAKillAtAnyWriteAndIsNeverOpenOnBothSides(boolean alone) {
    for (int commits = 1; ; commits++) {
      Store target = new MemoryStore(time);
      open(target, 2);
      try {
        scope(store, alone).copyTo(admin(new InterceptedStore(target).killedAfter(commits)), false);
        assertThat(commits).isGreaterThan(8);
        return;
      } catch (InterceptedStore.SimulatedKillError error) {
        assertThat(takesWrites(target)).isFalse();
      }
      takesWrites(store);
      scope(store, alone).copyTo(admin(target), false);
      assertThat(export(scope(target, alone))).isEqualTo(export(scope(store, alone)));
      assertThat(List.of(takesWrites(store), takesWrites(target))).containsExactly(false, true);
      scope(store, alone).unfence();
    }
  }

  private boolean takesWrites(Store on) {
    try {
      Varve.builder()
          .time(time)
          .open(new InterceptedStore(on))
          .tenant("acme")
          .table("accounts")
          .put(row("id", 77));
      return true;
    } catch (VarveException refusal) {
      return false;
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void replaceIsTheWayBackAndARepeatedCopyUndoesNothing(boolean alone) {
    Checkpoint checkpoint = acme.ledger().checkpoint();
    scope(store, alone).copyTo(admin(other), false);
    assertThat(accounts.get(1)).isPresent();
    assertRefused(ErrorCode.UNAVAILABLE, () -> accounts.delete(1))
        .hasMessageContaining("store unfence");

    Varve there = open(other, 2);
    there.tenants().set("acme", Map.of("retention_class", "transient"));
    time.advance(Duration.ofDays(8));
    there.tenant("acme").table("accounts").delete(1);
    there.tenant("acme").ledger().expire();
    assertThat(scope(store, alone).copyTo(admin(other), true).keys()).isZero();

    assertRefused(ErrorCode.ALREADY_EXISTS, () -> scope(other, alone).copyTo(admin(store), false));
    scope(other, alone).copyTo(admin(store), true);
    assertThat(accounts.get(1)).isEmpty();
    accounts.delete(2);
    assertThat(takesWrites(other)).isFalse();
    assertThat(acme.ledger().verify(checkpoint).problem()).isNull();
    assertThat(problems(store)).isEmpty();
  }

  @Test
  void aMovedStoreTakesNoNewTenantUntilItIsUnfenced() {
    admin(store).copyTo(admin(other), false);
    assertRefused(ErrorCode.UNAVAILABLE, () -> createTenant("late"));
    assertRefused(ErrorCode.UNAVAILABLE, varve::rotateLedgerKey);
    assertThat(admin(store).unfence()).isEqualTo(2);
    createTenant("late");
    assertThat(takesWrites(store)).isTrue();
  }

  @Test
  void tenantsMoveOneAtATime() {
    Tenant staying = createTenant("staying");
    admin(store).only("acme").copyTo(admin(other), false);
    staying.catalog().ensure(schema("t", "id int32 key"));
    assertThat(admin(store).unfence()).isZero();
    assertRefused(ErrorCode.CONFLICT, () -> admin(other).copyTo(admin(store), true));
    assertRefused(ErrorCode.CONFLICT, () -> admin(store).copyTo(admin(other), true));

    Store third = new MemoryStore(time);
    restore(admin(third), export(admin(store)));
    assertThat(takesWrites(third)).as("a stale copy stays fenced").isFalse();
    varve.tenants().delete("acme");
    assertThat(keysOf(store, ACME)).isZero();
    assertRefused(ErrorCode.CONFLICT, () -> admin(store).copyTo(admin(other), true))
        .hasMessageContaining("tenant acme");
    assertRefused(ErrorCode.CONFLICT, () -> admin(other).copyTo(admin(store), true))
        .hasMessageContaining("tenant staying");
    assertThat(takesWrites(other)).isTrue();
  }

  @Test
  void theWayBackSparesATenantThatHasAlreadyReturned() {
    createTenant("second");
    admin(store).copyTo(admin(other), false);
    admin(other).only("acme").copyTo(admin(store), true);
    accounts.put(row("id", 500));

    assertRefused(ErrorCode.CONFLICT, () -> admin(other).copyTo(admin(store), true));
    assertThat(accounts.get(500)).isPresent();
  }

  @Test
  void theWayBackRemovesWhatWasDeletedMeanwhileAndResumes() {
    createTenant("gone");
    admin(store).copyTo(admin(other), false);
    open(other, 2).tenants().delete("gone");

    assertThatThrownBy(
            () -> admin(other).copyTo(admin(new InterceptedStore(store).killedAfter(5)), true))
        .isInstanceOf(InterceptedStore.SimulatedKillError.class);
    admin(other).copyTo(admin(store), true);
    assertSameAndClean(other, store);
    assertThat(keysOf(store, new Partition("gone"))).isZero();
  }

  @Test
  void aStaleCopyReplacesNoLiveTenant() {
    admin(store).only("acme").copyTo(admin(other), false);
    Varve there = open(other, 2);
    there.tenants().delete("acme");
    there.tenants().create("acme");

    assertRefused(ErrorCode.CONFLICT, () -> admin(store).only("acme").copyTo(admin(other), true));
  }

  @Test
  void aTenantThatLeftAFencedStoreIsNotReopenedWithIt() {
    admin(store).copyTo(admin(new MemoryStore(time)), false);
    admin(store).only("acme").copyTo(admin(other), false);
    admin(store).unfence();

    assertThat(List.of(takesWrites(store), takesWrites(other))).containsExactly(false, true);
  }

  @Test
  void replaceOverwritesButNeverActsOnItselfOrFromNothing() {
    assertRefused(
        ErrorCode.INVALID_ARGUMENT,
        () -> admin(store).copyTo(admin(new InterceptedStore(store)), true));
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> admin(other).copyTo(admin(store), true));
    assertThat(takesWrites(store)).isTrue();

    Varve there = open(other, 2);
    there.tenants().create("extra");
    there.tenants().create("acme");
    there.tenant("acme").catalog().ensure(schema("unrelated", "id text key"));
    assertRefused(ErrorCode.ALREADY_EXISTS, () -> admin(store).copyTo(admin(other), false));
    assertRefused(ErrorCode.CONFLICT, () -> admin(store).copyTo(admin(other), true))
        .hasMessageContaining("tenant delete extra");
    there.tenants().delete("extra");
    admin(store).copyTo(admin(other), true);
    assertSameAndClean(store, other);
  }

  @Test
  void aTargetThatDropsWritesFailsTheComparisonAndStaysClosed() {
    Runnable loseRows =
        () ->
            other.write(
                Set.of(ACME),
                transaction -> {
                  new WritableTenantView(ACME, transaction).clear(Keyspace.Family.ROW.all());
                  return true;
                });
    assertRefused(
        ErrorCode.CORRUPT,
        () ->
            admin(store)
                .copyTo(admin(new InterceptedStore(other).beforeEachCall(loseRows)), false));
    assertThat(takesWrites(other)).isFalse();
  }

  @Test
  void anUnfinishedBackfillGoesOnInTheTarget() {
    TableSchema indexed =
        schema(
            "accounts",
            "id int32 key",
            "balance int32",
            "memo text",
            "index balance",
            "index memo");
    assertThatThrownBy(
            () ->
                open(new InterceptedStore(store).killedAfter(1), 5)
                    .tenant("acme")
                    .catalog()
                    .ensure(indexed))
        .isInstanceOf(VarveException.class);
    assertThat(storedKeys(Keyspace.Family.BACKFILL)).isOne();
    admin(store).copyTo(admin(other), false);
    varve.finishBackfills();
    assertThat(storedKeys(Keyspace.Family.BACKFILL)).isOne();

    Varve there = open(other, 2);
    there.finishBackfills();
    assertThat(there.tenant("acme").ledger().entries().map(LedgerEntry::eventType))
        .endsWith("BACKFILL_COMPLETED");
    assertThat(problems(other)).isEmpty();
  }
}
