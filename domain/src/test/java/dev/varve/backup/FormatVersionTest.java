package dev.varve.backup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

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
  void theCheckFindsAVersionThatWasTakenBack() {
    Map<Key, Bytes> before = RawKeys.of(store, ACME);
    useFormat2(false);
    RawKeys.rollBack(store, ACME, before, Keyspace.Family.FORMAT);

    assertThat(problems(store)).anyMatch(problem -> problem.startsWith("acme format: "));
  }
}
