package dev.varve.commit.internal;

import dev.varve.ports.Time;
import dev.varve.ports.store.Partition;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Decides in which queue of a lane each tenant waits. Tenants share one queue until a commit fails.
 * Each tenant of that commit is then isolated in a queue of its own, until it has gone two seconds
 * without a failure. A tenant is in one queue at a time, so its requests keep their order. Not
 * thread-safe.
 */
final class TenantQueues {
  private static final Duration ISOLATION = Duration.ofSeconds(2);

  /** Where an isolated tenant waits, and until when, by {@link Time#nanos}. */
  private record Isolation(CommitQueue queue, long until) {
    boolean isOver(long now) {
      return now - until >= 0;
    }
  }

  private final Time time;
  private final CommitQueue shared;

  /** Requests that change the system partition would conflict with each other in own queues. */
  private final CommitQueue systemRetries;

  private final Map<Partition, Isolation> isolated = new HashMap<>();

  TenantQueues(Time time) {
    this.time = time;
    shared = new CommitQueue(time);
    systemRetries = new CommitQueue(time);
  }

  /** The queue that a new request of this tenant joins. */
  CommitQueue of(Partition tenant) {
    Isolation isolation = isolated.get(tenant);
    if (isolation != null && isIdleAndOver(isolation)) {
      isolated.remove(tenant);
    }
    return current(tenant);
  }

  @SuppressWarnings("ReferenceEquality") // a queue is equal only to itself
  boolean isIn(Partition tenant, CommitQueue queue) {
    return current(tenant) == queue;
  }

  private CommitQueue current(Partition tenant) {
    Isolation isolation = isolated.get(tenant);
    return isolation == null ? shared : isolation.queue();
  }

  private boolean isIdleAndOver(Isolation isolation) {
    return !isolation.queue().hasLeader() && isolation.isOver(time.nanos());
  }

  /**
   * Moves the tenants of these failed requests, with all their waiting requests. Returns the queues
   * that they are now in.
   */
  List<CommitQueue> isolate(List<CommitRequest<?>> failed) {
    isolated.values().removeIf(this::isIdleAndOver);
    Map<Partition, Boolean> changesSystem = new LinkedHashMap<>();
    failed.forEach(
        request ->
            changesSystem.merge(request.tenant, request.changesSystem(), Boolean::logicalOr));
    List<CommitQueue> targets = new ArrayList<>();
    changesSystem.forEach(
        (tenant, system) -> {
          CommitQueue target = system ? systemRetries : ownQueue(tenant);
          current(tenant).moveTenant(tenant, target);
          isolated.put(tenant, new Isolation(target, time.nanos() + ISOLATION.toNanos()));
          targets.add(target);
        });
    // Waiting in the shared queue would delay tenants that have had no failure.
    shared.noteOutcome(false);
    return targets;
  }

  private CommitQueue ownQueue(Partition tenant) {
    boolean hasOne = !isIn(tenant, shared) && !isIn(tenant, systemRetries);
    return hasOne ? current(tenant) : new CommitQueue(time);
  }

  /**
   * Ends the isolation of the tenants that wait in a queue and have had no recent failure. The
   * queue must have no commit in flight. Returns the shared queue, which they have joined.
   */
  CommitQueue releaseRecovered(CommitQueue queue) {
    if (!isolated.isEmpty()) {
      for (Partition tenant : queue.tenants()) {
        Isolation isolation = isolated.get(tenant);
        if (isolation != null && isolation.isOver(time.nanos())) {
          isolated.remove(tenant);
          queue.moveTenant(tenant, shared);
        }
      }
    }
    return shared;
  }
}
