package dev.varve.commit.internal;

import dev.varve.ports.Observer;
import dev.varve.ports.Time;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.StoreLimits;
import dev.varve.ports.store.Transaction;
import dev.varve.ports.store.WriteBuffer;
import dev.varve.storage.internal.StoreFailures;
import dev.varve.storage.internal.WritableTenantView;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Applies a group's requests inside one transaction, and holds their replies until it commits. */
final class GroupAttempt {
  /**
   * A group takes no further request after this long, which keeps it far from the store's limit.
   */
  private static final Duration BUDGET = Duration.ofSeconds(1);

  /** Leaves room to rewrite the head of each tenant of a group. */
  private static final long MAX_BYTES = StoreLimits.WRITE_BYTES - 1_500_000;

  private final List<CommitRequest<?>> requests;
  private final Transaction transaction;

  /** One for each of the first requests. The transaction had no room for the rest. */
  private final List<RequestRun> runs = new ArrayList<>();

  private final AdminQueue adminQueue = new AdminQueue();
  private long bytes;

  private GroupAttempt(List<CommitRequest<?>> requests, Transaction transaction) {
    this.requests = requests;
    this.transaction = transaction;
  }

  static GroupAttempt apply(List<CommitRequest<?>> requests, Transaction transaction, Time time) {
    GroupAttempt attempt = new GroupAttempt(requests, transaction);
    prefetch(requests, transaction);
    // Unknown outcomes are resolved first, since a request of this very group may delete the
    // evidence.
    List<@Nullable RequestRun> settled = new ArrayList<>(requests.size());
    requests.forEach(request -> settled.add(UnknownOutcomes.settle(request, transaction)));
    long started = time.nanos();
    for (int i = 0; i < requests.size(); i++) {
      RequestRun run = settled.get(i) != null ? settled.get(i) : attempt.run(requests.get(i));
      if (run == null) {
        break;
      }
      attempt.runs.add(run);
      if (time.nanos() - started > BUDGET.toNanos()) {
        break;
      }
    }
    attempt.forceCommit();
    return attempt;
  }

  /**
   * Reads what all the requests will need in one round trip, after which the transaction has it.
   */
  static void prefetch(List<? extends CommitRequest<?>> requests, Transaction transaction) {
    Set<Key> keys = new LinkedHashSet<>();
    requests.forEach(request -> keys.addAll(request.expectedReads()));
    transaction.getAll(List.copyOf(keys));
  }

  /** Applies one request behind a savepoint. Null if the transaction has no room left for it. */
  private @Nullable RequestRun run(CommitRequest<?> request) {
    WriteBuffer savepoint = new WriteBuffer(transaction, request.partitions());
    RequestRun run;
    try {
      run = RequestRun.of(request, savepoint, adminQueue);
    } catch (StoreException.TooLarge refusal) {
      return RequestRun.refusal(request, StoreFailures.translate(refusal));
    } catch (StoreException failure) {
      throw failure;
    } catch (RuntimeException refusal) {
      return RequestRun.refusal(request, refusal);
    }
    if (!runs.isEmpty() && bytes + savepoint.size() > MAX_BYTES) {
      return null;
    }
    savepoint.applyTo(transaction);
    bytes += savepoint.size();
    return run;
  }

  /**
   * Makes the transaction change a key even if no request did, for two reasons. A store promises
   * that what a transaction read is durable only if it also wrote, and "already done" rests on a
   * read. And a commit that was never answered cannot land after a later change to its partition.
   */
  private void forceCommit() {
    boolean recorded = runs.stream().anyMatch(run -> !run.ids().isEmpty());
    for (int i = 0; i < runs.size(); i++) {
      CommitRequest<?> request = requests.get(i);
      if (!request.unsettled.isEmpty() || (!recorded && runs.get(i).confirms())) {
        for (Partition partition : request.partitions()) {
          new WritableTenantView(partition, transaction).touch();
        }
      }
    }
  }

  /** Notes that this attempt may have been committed, in each request that it changed keys for. */
  void markUnknown() {
    for (int i = 0; i < runs.size(); i++) {
      List<RequestRun> unsettled = requests.get(i).unsettled;
      if (runs.get(i).wrote() && !unsettled.contains(runs.get(i))) {
        unsettled.add(runs.get(i));
      }
    }
  }

  /** Sends the replies, and returns the requests that were left out. */
  List<CommitRequest<?>> reply(Observer observer, Duration took) {
    observer.committed(runs.size(), took);
    runs.forEach(run -> run.reports().forEach(report -> report.accept(observer)));
    runs.forEach(run -> run.reply().run());
    return requests.subList(runs.size(), requests.size());
  }
}
