package dev.varve.ledger.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ports.Observer;
import dev.varve.ports.Time;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.StoreLimits;
import dev.varve.ports.store.Transaction;
import dev.varve.ports.store.WriteBuffer;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.StoreFailures;
import dev.varve.tenancy.internal.TenantView;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One run of a group's requests inside a transaction, with the replies that it would give. */
final class Attempt {
  /**
   * A group takes no further request after this long, which keeps it far from the store's limit.
   */
  private static final Duration BUDGET = Duration.ofSeconds(1);

  /** Room for the fences that settle unknown outcomes. */
  private static final long MAX_BYTES = StoreLimits.WRITE_BYTES - 100_000;

  private final List<Request<?>> requests;
  private final List<Runnable> replies = new ArrayList<>();
  private final List<Consumer<Observer>> reports = new ArrayList<>();
  private @Nullable CommitId id;
  private long bytes;

  private Attempt(List<Request<?>> requests) {
    this.requests = requests;
  }

  static Attempt apply(
      List<Request<?>> requests,
      int number,
      Transaction transaction,
      Set<Partition> partitions,
      Time time) {
    Attempt attempt = new Attempt(requests);
    attempt.prefetch(transaction);
    long started = time.nanos();
    for (Request<?> request : requests) {
      boolean fitted = attempt.add(request, number, transaction, partitions);
      if (!fitted || time.nanos() - started > BUDGET.toNanos()) {
        break;
      }
    }
    return attempt;
  }

  private void prefetch(Transaction transaction) {
    Set<Key> keys = new LinkedHashSet<>();
    for (Request<?> request : requests) {
      keys.addAll(TenantView.keys(request.tenant, List.of(Keyspace.HEAD, Keyspace.SETTINGS)));
      keys.addAll(TenantView.keys(request.tenant, request.change.prefetch()));
    }
    transaction.getAll(List.copyOf(keys));
  }

  /** Applies one request behind a savepoint, unless the transaction has no room left for it. */
  private boolean add(
      Request<?> request, int number, Transaction transaction, Set<Partition> partitions) {
    WriteBuffer savepoint =
        new WriteBuffer(
            transaction,
            request.change.reach() == Change.Reach.TENANT ? Set.of(request.tenant) : partitions);
    Runnable reply;
    CommitId written;
    Commit commit;
    try {
      commit = new Commit(request, savepoint, number);
      reply = request.apply(commit);
      written = commit.finish();
    } catch (StoreException.TooLarge refusal) {
      return refuse(request, StoreFailures.translate(refusal));
    } catch (StoreException failure) {
      throw failure;
    } catch (RuntimeException refusal) {
      return refuse(request, refusal);
    }
    if (bytes > 0 && bytes + savepoint.size() > MAX_BYTES) {
      return false;
    }
    savepoint.applyTo(transaction);
    reports.addAll(commit.reports());
    bytes += savepoint.size();
    id = id == null ? written : id;
    return replies.add(reply);
  }

  /** A refusal may rest on a neighbour's change, so it too is sent only after the commit. */
  private boolean refuse(Request<?> request, RuntimeException refusal) {
    if (refusal instanceof VarveException own && own.code() == ErrorCode.CONFLICT) {
      reports.add(observer -> observer.count(Observer.Activity.CONFLICT, "request", 1));
    }
    return replies.add(() -> request.fail(refusal));
  }

  /** Whether this attempt is known to have committed. One that recorded nothing is run again. */
  boolean isIn(Snapshot snapshot) {
    return id != null && id.isIn(snapshot);
  }

  void fence(Transaction transaction) {
    if (id != null) {
      id.fence(transaction);
    }
  }

  /** Sends the replies, and returns the requests that were left out. */
  List<Request<?>> reply(Observer observer, Duration took) {
    observer.committed(replies.size(), took);
    reports.forEach(report -> report.accept(observer));
    replies.forEach(Runnable::run);
    return requests.subList(replies.size(), requests.size());
  }
}
