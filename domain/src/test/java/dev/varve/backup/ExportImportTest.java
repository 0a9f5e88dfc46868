package dev.varve.backup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.StoreAdmin;
import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.catalog.TableInfo;
import dev.varve.error.ErrorCode;
import dev.varve.ledger.Checkpoint;
import dev.varve.ports.store.Partition;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.storage.internal.Keyspace;
import dev.varve.tenancy.TenantInfo;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ExportImportTest extends BackupFixture {
  @Test
  void aRestoredStoreIsTheSameAndGoesOn() {
    accounts.put(row("id", 9, "memo", "large ".repeat(100_000)));
    Checkpoint checkpoint = acme.ledger().checkpoint();
    open(other, 2);
    assertThat(
            restore(admin(new InterceptedStore(other).losingAnswers()), export(admin(store)))
                .tenants())
        .isEqualTo(2);
    assertSameAndClean(store, other);

    Tenant restored = open(other, 3).tenant("acme");
    assertThat(restored.table("accounts").get(9)).isEqualTo(accounts.get(9));
    restored.table("accounts").put(row("id", 10));
    assertThat(restored.ledger().verify(checkpoint).problem()).isNull();
    assertRefused(ErrorCode.ALREADY_EXISTS, () -> restore(admin(other), export(admin(store))));
    assertThat(restored.table("accounts").get(10)).isPresent();
  }

  @Test
  void aSmallStoreIsExportedWithoutAWrite() {
    InterceptedStore source = new InterceptedStore(store);
    export(admin(source));
    assertThat(source.writes).isZero();
  }

  @Test
  void everyCutAndEveryChangedByteIsRefused() {
    byte[] backup = export(admin(store));
    for (int at = 0; at < backup.length; at++) {
      byte[] changed = backup.clone();
      changed[at] ^= 4;
      for (byte[] bad :
          List.of(changed, Arrays.copyOf(backup, at), Arrays.copyOf(backup, backup.length + 1))) {
        assertRefused(
            ErrorCode.INVALID_ARGUMENT,
            () -> StoreAdmin.verifyBackup(new ByteArrayInputStream(bad)));
      }
    }
  }

  @Test
  void aHalfImportedStoreCannotBeOpenedUntilAnImportEnds() {
    createTenant("gone");
    byte[] first = export(admin(store));
    assertRefused(
        ErrorCode.INVALID_ARGUMENT,
        () -> restore(admin(other), Arrays.copyOf(first, first.length - 1)));
    assertRefused(ErrorCode.UNAVAILABLE, () -> open(new InterceptedStore(other), 2))
        .hasMessageContaining("has not finished");

    varve.tenants().delete("gone");
    accounts.delete(3);
    restore(admin(other), export(admin(store)));
    assertSameAndClean(store, other);
    assertThat(keysOf(other, new Partition("gone"))).isZero();
  }

  @Test
  void anExportFailsIfItsStoreIsTakenOverMeanwhile() {
    restore(admin(other), export(admin(store)));
    AtomicInteger calls = new AtomicInteger();
    Runnable takeOver =
        () -> {
          // The first two calls find the store usable, and in use.
          if (calls.incrementAndGet() == 3) {
            assertThatThrownBy(
                () -> admin(store).copyTo(admin(new InterceptedStore(other).killedAfter(3)), true));
          }
        };

    assertRefused(
            ErrorCode.CONFLICT,
            () -> export(admin(new InterceptedStore(other).beforeEachCall(takeOver))))
        .hasMessageContaining("a copy into it has begun");
  }

  @Test
  void oneTenantsBackupShowsNoOtherAndIsUnusableUntilWhole() {
    createTenant("rival").catalog().ensure(schema("secret_plans", "id int32 key"));
    byte[] backup = export(admin(store).only("acme"));
    assertThat(new String(backup, StandardCharsets.ISO_8859_1))
        .contains("accounts")
        .doesNotContain("rival", "secret_plans");

    Varve there = open(other, 2);
    there.tenants().create("local");
    assertRefused(
        ErrorCode.INVALID_ARGUMENT,
        () -> restore(admin(other), Arrays.copyOf(backup, backup.length - 1)));
    assertRefused(ErrorCode.NOT_FOUND, () -> there.tenant("acme").table("accounts").get(1));
    assertRefused(ErrorCode.CONFLICT, () -> there.tenants().create("acme"));
    assertThat(problems(other)).singleElement().asString().contains("has not finished");

    restore(admin(other), backup);
    assertThat(there.tenants().list().map(TenantInfo::name))
        .containsExactly("acme", "default", "local");
    assertThat(export(admin(other).only("acme"))).isEqualTo(backup);
    assertThat(problems(other)).isEmpty();
    assertRefused(ErrorCode.ALREADY_EXISTS, () -> restore(admin(other), backup));
  }

  @Test
  void aLargeTenantIsConsistentThoughWritersCommitBetweenAllItsSnapshots() {
    fill(10_500);
    catalog.ensure(schema("doomed", "id int32 key"));
    acme.table("doomed").put(row("id", 1));
    Random random = new Random(8);
    AtomicInteger steps = new AtomicInteger();
    Runnable writer =
        () -> {
          // Money moves from one end of the table to the other, so a torn copy would not add up.
          int from = random.nextInt(100);
          int to = 10_400 + random.nextInt(100);
          accounts.putAll(List.of(moved(from, -7), moved(to, 7)));
          switch (steps.incrementAndGet()) {
            case 9 -> accounts.put(moved(5_000, 0).with("memo", "large ".repeat(50_000)));
            case 10 -> catalog.drop("doomed");
            case 11 -> catalog.ensure(schema("later", "id int32 key"));
            case 12 -> accounts.put(moved(5_000, 0));
            default -> time.advance(Duration.ofSeconds(6));
          }
        };
    long before = acme.ledger().size();
    restore(admin(other), export(admin(new InterceptedStore(store).beforeEachCall(writer))));

    Tenant restored = open(other, 2).tenant("acme");
    List<Row> rows = restored.table("accounts").query(Query.all()).toList();
    assertThat(rows.stream().mapToInt(row -> (int) row.get("balance")).sum()).isEqualTo(1_050_000);
    assertThat(restored.catalog().list())
        .extracting(TableInfo::name)
        .containsExactly("accounts", "later");
    assertThat(restored.ledger().size()).isBetween(before + 12, acme.ledger().size() - 1);
    assertThat(acme.ledger().verify(restored.ledger().checkpoint()).problem()).isNull();
    assertThat(problems(other)).isEmpty();
    assertThat(storedKeys(Keyspace.Family.JOURNAL)).isZero();
  }

  private Row moved(int id, int amount) {
    return row("id", id, "balance", (int) accounts.get(id).orElseThrow().get("balance") + amount);
  }

  @Test
  void writersStopJournalingForAnExportThatDiedAndAStalledOneFails() {
    fill(10_500);
    assertThatThrownBy(() -> export(admin(new InterceptedStore(store).killedAfter(3))))
        .isInstanceOf(InterceptedStore.SimulatedKillError.class);
    accounts.put(row("id", 1));
    time.advance(Duration.ofMinutes(61));
    accounts.put(row("id", 2));
    assertThat(storedKeys(Keyspace.Family.JOURNAL)).isOne();

    Runnable stall =
        () -> {
          time.advance(Duration.ofMinutes(61));
          accounts.put(row("id", 3));
        };
    assertRefused(
        ErrorCode.CONFLICT, () -> export(admin(new InterceptedStore(store).beforeEachCall(stall))));
    assertThat(storedKeys(Keyspace.Family.JOURNAL)).isZero();
  }
}
