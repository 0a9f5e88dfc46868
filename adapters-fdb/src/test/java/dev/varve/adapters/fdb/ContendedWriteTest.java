package dev.varve.adapters.fdb;

import static dev.varve.ports.store.Partition.SYSTEM;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.apple.foundationdb.KeyValue;
import dev.varve.ports.Time;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Instances that write to one tenant on the real server. A "large" write here is one in the middle
 * of which a whole rival write runs, so no test depends on which of the two is faster.
 */
@Timeout(120)
class ContendedWriteTest {
  private static final Partition ACME = new Partition("acme");
  private static final Partition OTHER = new Partition("other");
  private static final Set<Partition> TENANT = Set.of(ACME);

  @RegisterExtension final SharedFdbStore shared = new SharedFdbStore();

  private Store large;
  private Store small;

  @BeforeEach
  void openTwoInstances() {
    large = shared.open();
    small = shared.open();
  }

  static Stream<Set<Partition>> reservable() {
    return Stream.of(TENANT, Set.of(ACME, SYSTEM), Set.of(SYSTEM));
  }

  @ParameterizedTest
  @MethodSource("reservable")
  void aLargeWriteCommitsAgainstAStreamOfSmallOnes(Set<Partition> partitions) {
    List<Boolean> rivals = new ArrayList<>();
    Runnable rival = () -> rivals.add(increment(small, partitions));
    for (int attempts = 1; !increment(large, partitions, rival); attempts++) {
      assertThat(attempts).as("attempts that lost").isLessThanOrEqualTo(3);
    }
    assertThat(rivals).startsWith(true).endsWith(false);
    assertThat(increment(small, partitions)).isTrue();
    for (Partition partition : partitions) {
      assertThat(count(partition)).isEqualTo(rivals.size() + 1);
    }
    assertThat(shared.otherKeys()).isEmpty();
  }

  @Test
  void aSlowWriteReservesAfterOneConflict() {
    Runnable slowly =
        () -> {
          increment(small, TENANT);
          Time.system().pause(Duration.ofMillis(300));
        };
    assertThat(increment(large, TENANT, slowly)).isFalse();
    assertThat(increment(large, TENANT, slowly)).isTrue();
  }

  @Test
  void aReservationStopsAWriteThatWasAlreadyRunning() {
    Store third = shared.open();
    // The rival names the system alone, so the running write conflicts with no commit.
    Runnable reserve = () -> reserveAgainst(large, Set.of(ACME, SYSTEM), third, Set.of(SYSTEM));
    assertThat(increment(small, TENANT, reserve)).isFalse();
    assertThat(count(ACME)).isZero();
  }

  @Test
  void waitingWritesCommitInTheOrderOfTheirReservations() {
    Store second = shared.open();
    Store third = shared.open();
    reserve(large);
    Runnable othersQueueUp =
        () -> List.of(second, third, small).forEach(each -> queueUp(each, TENANT));
    assertThat(increment(large, TENANT, othersQueueUp)).isTrue();
    List<Store> queue = new ArrayList<>(List.of(second, third, small));
    Store latest = large;
    while (!queue.isEmpty()) {
      Store next = queue.remove(0);
      assertThat(increment(latest, TENANT)).as("a second turn in a row").isFalse();
      queue.forEach(later -> assertThat(increment(later, TENANT)).isFalse());
      assertThat(increment(next, TENANT)).isTrue();
      latest = next;
    }
  }

  @Test
  void everyInstanceFinishesWhenLargeAndSmallWritesRunAtOnce() {
    Executor threads = work -> new Thread(work).start();
    Runnable slowly = () -> Time.system().pause(Duration.ofMillis(60));
    CompletableFuture<?> largeWriters =
        CompletableFuture.allOf(
            Stream.of(large, shared.open())
                .map(store -> CompletableFuture.runAsync(() -> repeat(store, 4, slowly), threads))
                .toArray(CompletableFuture[]::new));
    int smallWrites = 0;
    while (!largeWriters.isDone()) {
      repeat(small, 1, () -> {});
      smallWrites++;
    }
    largeWriters.join();
    assertThat(count(ACME)).isEqualTo(2 * 4 + smallWrites);
    assertThat(shared.otherKeys()).isEmpty();
  }

  @Test
  void aReservationHoldsUpOnlyWritesThatNameItsPartition() {
    reserve(large);
    assertThat(increment(small, Set.of(OTHER, SYSTEM))).isTrue();
    assertThat(increment(small, Set.of(new Partition("acm")))).isTrue();
    assertThat(increment(small, Set.of(ACME, OTHER))).isFalse();
    assertThatThrownBy(() -> small.write(TENANT, tx -> tx.get(counter(ACME))))
        .isInstanceOf(StoreException.Conflict.class)
        .hasMessageContaining("another write has reserved tenant acme");
  }

  @Test
  void aWriteThatReadsNothingWaitsToo() {
    reserve(large);
    Store fresh = shared.open();
    assertThatThrownBy(
            () ->
                fresh.write(
                    TENANT,
                    tx -> {
                      tx.delete(counter(ACME));
                      return true;
                    }))
        .isInstanceOf(StoreException.Conflict.class);
  }

  @Test
  void aReservationOfTheSystemAlsoHoldsUpTheInstancesOtherTenants() {
    reserveAgainst(large, Set.of(ACME, SYSTEM), small, TENANT);
    assertThat(increment(large, Set.of(OTHER, SYSTEM))).isFalse();
    assertThat(increment(large, Set.of(ACME, SYSTEM))).isTrue();
  }

  @Test
  void aWriteToSeveralTenantsReservesNothing() {
    for (int i = 0; i < 5; i++) {
      assertThat(increment(large, Set.of(ACME, OTHER), () -> increment(small, TENANT))).isFalse();
    }
    assertThat(shared.otherKeys()).isEmpty();
  }

  @Test
  void aWriteToSeveralTenantsUsesItsInstancesReservation() {
    reserve(large);
    assertThat(increment(large, Set.of(ACME, OTHER))).isTrue();
    assertThat(shared.otherKeys()).isEmpty();
  }

  @Test
  void twoWritesNeverWaitForEachOther() {
    Set<Partition> both = Set.of(ACME, SYSTEM);
    reserve(large);
    queueUp(small, both);
    // One is now first for the tenant and the other for the system, and each needs both.
    assertThat(increment(large, both)).isFalse();
    assertThat(increment(small, both)).isTrue();
    assertThat(increment(large, both)).isTrue();
  }

  @Test
  void aHolderThatLosesToAServerWithoutReservationsGoesToTheBack() {
    reserve(large);
    queueUp(small, TENANT);
    // Release 0.1 reads no reservations, and conflicts on this key.
    Runnable olderServer = () -> shared.directly(tx -> conflictOn(tx, shared.key("cacme")));
    assertThat(increment(large, TENANT, olderServer)).isFalse();
    assertThat(increment(small, TENANT)).isTrue();
    assertThat(increment(large, TENANT)).isTrue();
  }

  @Test
  void aWriteThatChangesNothingGivesUpItsReservation() {
    reserve(large);
    large.write(TENANT, tx -> true);
    assertThat(shared.otherKeys()).isEmpty();
  }

  @Test
  void aWriteThatThrowsGivesUpItsReservation() {
    for (RuntimeException failure :
        List.of(new IllegalStateException("refused"), new StoreException.TooOld("old", null))) {
      reserve(large);
      Runnable fail =
          () -> {
            throw failure;
          };
      assertThatThrownBy(() -> increment(large, TENANT, fail)).isSameAs(failure);
      assertThat(shared.otherKeys()).isEmpty();
    }
  }

  @Test
  void aWaitingWriteRenewsItsReservationAndKeepsItsPlace() {
    Store waiting = shared.open();
    reserve(large);
    queueUp(waiting, TENANT);
    queueUp(small, TENANT);
    List<KeyValue> before = shared.otherKeys();
    while (shared.otherKeys().equals(before)) {
      letVersionsPass();
      assertThat(increment(waiting, TENANT)).isFalse();
    }
    assertThat(increment(large, TENANT)).isTrue();
    assertThat(increment(small, TENANT)).isFalse();
    assertThat(increment(waiting, TENANT)).isTrue();
  }

  @Test
  void aDeadInstancesReservationExpiresOnlyAfterATransactionsLifetime() {
    reserve(large);
    large.close();
    long reservedAt = ByteBuffer.wrap(shared.otherKeys().get(0).getValue()).getLong();
    while (!increment(small, TENANT)) {
      letVersionsPass();
    }
    long version = shared.directly(tx -> tx.getReadVersion().join());
    // MAX_WRITE_TRANSACTION_LIFE_VERSIONS, in FoundationDB's ServerKnobs.cpp.
    assertThat(version - reservedAt).isGreaterThan(5_000_000);
    assertThat(shared.otherKeys()).isEmpty();
  }

  @Test
  void aReservationRestoredFromAClusterWithHigherVersionsIsRemovedByAnyWrite() {
    reserve(large);
    KeyValue stored = shared.otherKeys().get(0);
    shared.set(
        stored.getKey(), ByteBuffer.wrap(stored.getValue()).putLong(Long.MAX_VALUE / 2).array());
    assertThat(increment(small, Set.of(OTHER))).isTrue();
    assertThat(shared.otherKeys()).isEmpty();
  }

  @Test
  void aDamagedReservationHoldsUpNoWrite() {
    reserve(large);
    KeyValue stored = shared.otherKeys().get(0);
    shared.set(stored.getKey(), "short".getBytes(US_ASCII));
    shared.set(shared.key("r"), stored.getValue());
    shared.set(shared.key("r" + "x".repeat(16) + "not a name"), stored.getValue());
    assertThat(increment(small, TENANT)).isTrue();
  }

  @Test
  void noScanShowsAReservation() {
    reserveAgainst(large, Set.of(ACME, SYSTEM), small, TENANT);
    List<Key> found = new ArrayList<>();
    for (Partition partition : List.of(ACME, SYSTEM)) {
      for (Space space : Space.values()) {
        Scan all = new Scan(Range.all(partition, space), false, 10, 1_000);
        small.read(view -> view.scan(all)).entries().forEach(entry -> found.add(entry.key()));
      }
    }
    assertThat(found).containsExactly(counter(ACME));
  }

  /** A cluster that commits nothing advances its version only every two seconds. */
  private void letVersionsPass() {
    Time.system().pause(Duration.ofMillis(100));
    assertThat(increment(small, Set.of(OTHER))).isTrue();
  }

  /** Makes a write meet another's reservation until it has one too. */
  private static void queueUp(Store waiting, Set<Partition> partitions) {
    for (int i = 0; i < 3; i++) {
      assertThat(increment(waiting, partitions)).isFalse();
    }
  }

  private void reserve(Store holder) {
    reserveAgainst(holder, TENANT, small, TENANT);
  }

  /** Makes {@code holder} lose until it has a reservation. */
  private void reserveAgainst(
      Store holder, Set<Partition> partitions, Store rival, Set<Partition> rivalPartitions) {
    for (int i = 0; i < 3 && shared.otherKeys().isEmpty(); i++) {
      assertThat(increment(holder, partitions, () -> increment(rival, rivalPartitions))).isFalse();
    }
    assertThat(shared.otherKeys()).hasSize(1);
  }

  private static void repeat(Store store, int writes, Runnable beforeCommit) {
    for (int i = 0; i < writes; i++) {
      for (int attempts = 1; !increment(store, TENANT, beforeCommit); attempts++) {
        assertThat(attempts).as("attempts at one write").isLessThan(1_000);
        Time.system().pause(Duration.ofMillis(10));
      }
    }
  }

  private static boolean increment(Store store, Set<Partition> partitions) {
    return increment(store, partitions, () -> {});
  }

  /** Adds one to each partition's counter in a single attempt, and tells whether that committed. */
  private static boolean increment(Store store, Set<Partition> partitions, Runnable beforeCommit) {
    try {
      return store.write(
          partitions,
          tx -> {
            for (Partition partition : partitions) {
              tx.put(
                  counter(partition),
                  ByteBuffer.allocate(4).putInt(count(tx, partition) + 1).array());
            }
            beforeCommit.run();
            return true;
          });
    } catch (StoreException.Conflict e) {
      return false;
    }
  }

  private static boolean conflictOn(com.apple.foundationdb.Transaction tx, byte[] key) {
    tx.addReadConflictKey(key);
    tx.addWriteConflictKey(key);
    return true;
  }

  private int count(Partition partition) {
    return small.read(snapshot -> count(snapshot, partition));
  }

  private static int count(Snapshot snapshot, Partition partition) {
    byte[] value = snapshot.get(counter(partition));
    return value == null ? 0 : ByteBuffer.wrap(value).getInt();
  }

  private static Key counter(Partition partition) {
    return Key.of(partition, Space.STATE, new byte[] {1});
  }
}
