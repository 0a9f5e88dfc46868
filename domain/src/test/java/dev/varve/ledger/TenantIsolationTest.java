package dev.varve.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.ports.store.Partition;
import dev.varve.ports.store.StoreException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TenantIsolationTest extends SharedCommitFixture {
  private static final Partition A = new Partition("a");

  static Stream<StoreException> failures() {
    return Stream.of(
        new StoreException.Conflict("a is locked", null),
        new StoreException.TooOld("a is slow", null),
        new StoreException.Unavailable("a is out of reach", null),
        new StoreException.Corrupt("a is damaged", null));
  }

  @ParameterizedTest
  @MethodSource("failures")
  void aTenantThatFailsEveryCommitFailsAlone(StoreException failure) {
    watched.onPartitions =
        partitions -> {
          if (partitions.contains(A)) {
            throw failure;
          }
        };

    List<FutureTask<?>> tasks = writeTogether(write -> {}, "a", "b", "c");

    assertFails(tasks.remove(0), failure.getMessage());
    assertAllSucceed(tasks);
    assertThat(Stream.of("a", "b", "c").map(this::valueIn))
        .containsExactly("none", "first", "first");
  }

  @Test
  void othersCommitWhileALockedTenantIsStillWaiting() {
    CompletableFuture<Boolean> unlocked = new CompletableFuture<>();
    watched.onPartitions =
        partitions -> {
          if (partitions.equals(Set.of(A))) {
            unlocked.join();
          } else if (partitions.contains(A)) {
            throw new StoreException.Conflict("a is locked", null);
          }
        };

    List<FutureTask<?>> tasks = writeTogether(write -> {}, "a", "b");

    assertThat(tasks.get(1)).succeedsWithin(SOON);
    assertThat(CompletableFuture.runAsync(() -> put(server, "c", "later"))).succeedsWithin(SOON);
    assertThat(tasks.get(0)).isNotDone();
    unlocked.complete(true);
    assertAllSucceed(tasks);
  }

  @Test
  void aTenantThatStaysLockedKeepsOnlyAFewCallersWaiting() {
    long unlockedAt = time.nanos() + Duration.ofSeconds(5).toNanos();
    watched.onPartitions =
        partitions -> {
          if (partitions.contains(A) && time.nanos() < unlockedAt) {
            time.advance(Duration.ofMillis(250));
            throw new StoreException.Conflict("a is locked", null);
          }
        };

    List<FutureTask<?>> tasks =
        writeTogether(write -> {}, Stream.generate(() -> "a").limit(20).toArray(String[]::new));

    assertAllSucceed(tasks.subList(0, 8));
    tasks.subList(8, 20).forEach(task -> assertFails(task, "a is locked"));
    assertThat(varve.tenant("a").ledger().size()).isEqualTo(2 + 8);
  }

  @Test
  void aGroupThatIsTooOldIsHalvedAndNotCommittedOneByOne() {
    List<FutureTask<?>> tasks =
        writeTogether(
            write -> {
              if (write == SHARED) {
                throw new StoreException.TooOld("slow", null);
              }
            },
            Stream.generate(() -> "a").limit(16).toArray(String[]::new));

    assertAllSucceed(tasks);
    assertThat(watched.writes).hasValue(SHARED + 2);
  }

  @Test
  void interruptingTheLeaderFailsNobody() {
    List<Thread> interrupted = new CopyOnWriteArrayList<>();
    List<FutureTask<?>> tasks =
        writeTogether(
            write -> {
              if (write == SHARED) {
                interrupted.add(Thread.currentThread());
                Thread.currentThread().interrupt();
                throw new StoreException.Unavailable("interrupted", null);
              }
              assertThat(interrupted)
                  .as("another caller leads")
                  .doesNotContain(Thread.currentThread());
            },
            "a",
            "b");

    assertAllSucceed(tasks);
    assertThat(Stream.of("a", "b").map(this::valueIn)).containsOnly("first");
  }
}
