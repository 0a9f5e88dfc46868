package dev.varve.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import dev.varve.testing.InMemoryFixture;
import dev.varve.testing.QueuedCalls;
import dev.varve.testing.WatchedStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

/** A second server, whose second commit is shared by the tenants that a test names. */
abstract class SharedCommitFixture extends InMemoryFixture {
  static final Duration SOON = Duration.ofMinutes(1);
  static final int SHARED = 2;

  final WatchedStore watched = new WatchedStore(store);
  final Varve server = open(watched, 2);

  SharedCommitFixture() {
    Stream.of("a", "b", "c").forEach(this::createTenant);
    Stream.of("acme", "a", "b", "c")
        .forEach(
            name -> varve.tenant(name).catalog().ensure(schema("t", "id int32 key", "v text")));
  }

  /**
   * Writes "first" to row 1 of each tenant, and calls {@code before} ahead of each later commit.
   */
  final List<FutureTask<?>> writeTogether(IntConsumer before, String... tenants) {
    List<FutureTask<?>> tasks = new ArrayList<>();
    watched.before =
        write -> {
          if (write == 1) {
            tasks.addAll(
                QueuedCalls.start(
                    Stream.of(tenants)
                        .<Runnable>map(name -> () -> put(server, name, "first"))
                        .toList()));
          } else {
            before.accept(write);
          }
        };
    put(server, "acme", "in flight");
    return tasks;
  }

  static void put(Varve through, String tenant, String value) {
    through.tenant(tenant).table("t").put(row("id", 1, "v", value));
  }

  final Object valueIn(String tenant) {
    return varve.tenant(tenant).table("t").get(1).map(found -> found.get("v")).orElse("none");
  }

  static void assertAllSucceed(List<FutureTask<?>> tasks) {
    assertThat(tasks).isNotEmpty().allSatisfy(task -> assertThat(task).succeedsWithin(SOON));
  }

  static void assertFails(FutureTask<?> task, String words) {
    assertThat(task).failsWithin(SOON).withThrowableThat().withMessageContaining(words);
  }
}
