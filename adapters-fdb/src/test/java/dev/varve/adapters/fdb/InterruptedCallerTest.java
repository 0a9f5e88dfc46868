package dev.varve.adapters.fdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** An interrupt changes no outcome, and the caller still finds its thread interrupted. */
@Timeout(120)
class InterruptedCallerTest {
  private static final Key COUNTER = Key.of(Partition.SYSTEM, Space.STATE, new byte[] {1});

  @RegisterExtension final SharedFdbStore shared = new SharedFdbStore();

  @Test
  void aWriteThatIsInterruptedBeforeItStartsCommits() {
    Store store = shared.open();
    Thread.currentThread().interrupt();
    try {
      increment(store, () -> {});
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(store.getAll(List.of(COUNTER))).containsExactly(new byte[] {1});
  }

  @Test
  void aWriteThatIsInterruptedAsItCommitsReportsTheCommit() {
    Store store = shared.open();
    try {
      increment(store, Thread.currentThread()::interrupt);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(store.getAll(List.of(COUNTER))).containsExactly(new byte[] {1});
  }

  @Test
  void writesThatAreInterruptedAllTheTimeAreEachAppliedOnce()
      throws ExecutionException, InterruptedException {
    Store store = shared.open();
    FutureTask<Boolean> writes =
        new FutureTask<>(
            () -> {
              for (int i = 0; i < 30; i++) {
                increment(store, () -> {});
              }
              return true;
            });
    Thread writer = new Thread(writes);
    writer.start();
    while (!writes.isDone()) {
      writer.interrupt();
      LockSupport.parkNanos(200_000);
    }
    writes.get();
    assertThat(store.getAll(List.of(COUNTER))).containsExactly(new byte[] {30});
  }

  private static void increment(Store store, Runnable beforeCommit) {
    store.write(
        Set.of(Partition.SYSTEM),
        tx -> {
          byte[] before = tx.get(COUNTER);
          tx.put(COUNTER, new byte[] {(byte) (before == null ? 1 : before[0] + 1)});
          beforeCommit.run();
          return true;
        });
  }
}
