package dev.varve.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import dev.varve.error.ErrorCode;
import dev.varve.ports.store.StoreException;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.testing.InMemoryFixture;
import dev.varve.testing.QueuedCalls;
import dev.varve.testing.WatchedStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class GroupCommitTest extends InMemoryFixture {
  private static final Row ROW = Row.of("id", 1);

  private final WatchedStore watched = new WatchedStore(store);
  private final Varve server = open(watched, 2);
  private final Table<Row> table = server.tenant("acme").table("t");

  @BeforeEach
  void declare() {
    catalog.ensure(schema("t", "id int32 key", "a text", "unique a"));
  }

  /** Holds one commit in flight until all these requests wait behind it, in order. */
  private List<FutureTask<?>> behindOneCommit(List<Runnable> requests) {
    List<FutureTask<?>> tasks = new ArrayList<>();
    watched.before =
        write -> {
          if (write == 1) {
            tasks.addAll(QueuedCalls.start(requests));
          }
        };
    table.put(row("id", -1, "a", "taken"));
    return tasks;
  }

  @Test
  void requestsThatWaitShareOneCommitAndOneFailureLeavesItsNeighbours() {
    List<FutureTask<?>> tasks =
        behindOneCommit(
            IntStream.range(0, 20)
                .<Runnable>mapToObj(
                    i -> () -> table.put(row("id", i, "a", i == 7 ? "taken" : "a" + i)))
                .toList());

    assertThat(tasks.remove(7))
        .failsWithin(Duration.ofMinutes(1))
        .withThrowableThat()
        .withMessageContaining("one_a");
    assertThat(tasks).allSatisfy(task -> assertThat(task).succeedsWithin(Duration.ofMinutes(1)));
    assertThat(watched.writes).hasValue(2);
    assertThat(table.query(Query.all())).hasSize(20);
    assertThat(acme.ledger().verify().verified()).isEqualTo(22);
  }

  @Test
  void aQuietTenantGoesInTheFirstGroupOfAnothersFlood() {
    createTenant("quiet").catalog().ensure(schema("t", "id int32 key"));
    catalog.ensure(schema("large", "id int32 key", "v text"));
    String large = "x".repeat(900_000);
    List<Runnable> requests = new ArrayList<>();
    IntStream.range(0, 9)
        .forEach(
            i ->
                requests.add(
                    () -> server.tenant("acme").table("large").put(row("id", i, "v", large))));
    requests.add(() -> server.tenant("quiet").table("t").put(row("id", 1)));
    List<Boolean> quietIsIn = new CopyOnWriteArrayList<>();
    watched.after = write -> quietIsIn.add(varve.tenant("quiet").table("t").get(1).isPresent());

    assertThat(behindOneCommit(requests))
        .allSatisfy(task -> assertThat(task).succeedsWithin(Duration.ofMinutes(1)));
    assertThat(quietIsIn).containsExactly(false, true, true, true);
  }

  @Test
  void withTwoLanesSomeTenantsCommitWhileAnothersCommitIsInFlight() {
    createTenant("a").catalog().ensure(schema("t", "id int32 key"));
    createTenant("b").catalog().ensure(schema("t", "id int32 key"));
    WatchedStore wide = new WatchedStore(store);
    wide.parallelWrites = 2;
    Varve lanes = open(wide, 3);
    wide.before =
        write -> {
          if (write == 1) {
            assertThat(CompletableFuture.runAsync(() -> lanes.tenant("b").table("t").put(ROW)))
                .succeedsWithin(Duration.ofMinutes(1));
          }
        };
    lanes.tenant("a").table("t").put(ROW);

    assertThat(varve.tenant("a").table("t").get(1)).isPresent();
    assertThat(varve.tenant("b").table("t").get(1)).isPresent();
    assertThat(wide.writes).hasValue(2);
  }

  @Test
  void anUnknownOutcomeIsSettledSoThatTheWriteHappensOnce() {
    long entries = acme.ledger().size();
    watched.after = write -> unknownIf(write == 1);
    watched.before = write -> unknownIf(write == 3);
    table.put(row("id", 1));
    table.put(row("id", 2));

    assertThat(table.query(Query.all())).hasSize(2);
    assertThat(acme.ledger().size()).isEqualTo(entries + 2);
  }

  @Test
  void anOutcomeThatCannotBeSettledIsReportedAsUnknown() {
    watched.after = write -> unknownIf(true);
    watched.before =
        write -> {
          if (write > 1) {
            throw new StoreException.Unavailable("down", null);
          }
        };

    assertRefused(ErrorCode.OUTCOME_UNKNOWN, () -> table.put(row("id", 1)));
  }

  private static void unknownIf(boolean condition) {
    if (condition) {
      throw new StoreException.OutcomeUnknown("lost", null);
    }
  }
}
