package dev.varve.backup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Tenant;
import dev.varve.catalog.Rollout;
import dev.varve.catalog.RolloutOptions;
import dev.varve.commit.internal.GroupCommitter;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.ports.Observer;
import dev.varve.ports.Randomness;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Store;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A store keeps format 1 until a change needs format 2, and the version follows the data. */
class FormatVersionTest extends BackupFixture {
  private void useFormat2(boolean refused) {
    GroupCommitter committer = new GroupCommitter(store, time, Randomness.seeded(2), Observer.NONE);
    new TenantHandle(ACME, LedgerActor.SYSTEM, store, committer, time)
        .commit(
            commit -> {
              commit.useFormat2();
              if (refused) {
                throw Errors.invalid("write", "the test refuses", "Do not");
              }
              return true;
            });
  }

  private static String version(Store on) {
    Bytes stored = on.read(all -> new TenantView(Partition.SYSTEM, all).get(Keyspace.FORMAT));
    return new String(stored.array(), UTF_8);
  }

  @Test
  void aRefusedChangeLeavesTheVersion() {
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> useFormat2(true));
    assertThat(version(store)).isEqualTo("1");
  }

  @Test
  void aStoreOfFormat2WorksAndIsRestoredAsSuch() {
    useFormat2(false);
    open(store, 3).tenant("acme").table("accounts").put(row("id", 9));
    restore(admin(other), export(admin(store)));

    assertThat(List.of(version(store), version(other))).containsOnly("2");
    assertSameAndClean(store, other);
  }

  @Test
  void onlyATenantOfFormat2RaisesTheStoreThatItMovesTo() {
    createTenant("plain");
    useFormat2(false);

    restore(admin(other), export(admin(store).only("plain")));
    assertThat(version(other)).isEqualTo("1");
    admin(store).only("acme").copyTo(admin(other), false);
    assertThat(version(other)).isEqualTo("2");
    assertThat(problems(other)).isEmpty();
  }

  @Test
  void theFirstChangeOfTypeOnRowsRaisesTheStoreAndLaterOnesTakeNoSystemLock() {
    TableSchema before = schema("t", "id int32 key", "v text");
    TableSchema after = schema("t", "id int32 key", "v int32");
    for (String name : List.of("empty", "first", "second")) {
      createTenant(name).catalog().ensure(before);
    }
    varve.tenant("first").table("t").put(row("id", 1, "v", "7"));
    varve.tenant("second").table("t").put(row("id", 1, "v", "7"));

    varve.tenant("empty").catalog().ensure(after, BREAKING);
    assertThat(version(store)).isEqualTo("1");
    varve.tenant("first").catalog().ensure(after, BREAKING);
    assertThat(version(store)).isEqualTo("2");

    InterceptedStore counted = new InterceptedStore(store);
    Tenant second = open(counted, 3).tenant("second");
    counted.systemWrites = 0;
    second.catalog().ensure(after, BREAKING);
    assertThat(counted.systemWrites).isZero();
    restore(admin(other), export(admin(store).only("second")));
    assertThat(version(other)).isEqualTo("2");
    assertThat(problems(store)).isEmpty();
  }

  @Test
  void aRolloutThatChangesATypeRaisesTheStore() {
    varve.fleet().rollOut(schema("t", "id int32 key", "v text"));
    acme.table("t").put(row("id", 1, "v", "7"));

    Rollout rollout =
        varve
            .fleet()
            .rollOut(
                schema("t", "id int32 key", "v int32"),
                RolloutOptions.defaults().ensuring(BREAKING.waiting(false)));

    assertThat(rollout.failures()).isEmpty();
    assertThat(version(store)).isEqualTo("2");
  }

  @Test
  void theCheckFindsAVersionThatWasTakenBack() {
    Map<Key, Bytes> before = RawKeys.of(store, ACME);
    useFormat2(false);
    RawKeys.rollBack(store, ACME, before, Keyspace.Family.FORMAT);

    assertThat(problems(store)).anyMatch(problem -> problem.startsWith("acme format: "));
  }
}
