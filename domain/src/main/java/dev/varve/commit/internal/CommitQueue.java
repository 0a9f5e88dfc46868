package dev.varve.commit.internal;

import dev.varve.error.spi.VarveLimits;
import dev.varve.ports.Time;
import dev.varve.ports.store.Partition;
import dev.varve.storage.internal.RetryBackoff;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The requests that wait for one series of commits. Tenants take turns, so one's flood does not
 * starve another, and each tenant's own requests keep their order. Not thread-safe.
 */
final class CommitQueue {
  static final int GROUP_REQUESTS = 512;
  private static final long GROUP_BYTES = 2L * VarveLimits.MIB;

  /** For the leader alone. */
  final GroupCommitDelay delay;

  private final Time time;
  private final Map<Partition, Deque<CommitRequest<?>>> byTenant = new HashMap<>();
  private final Deque<Deque<CommitRequest<?>>> turns = new ArrayDeque<>();
  private int size;
  private boolean hasLeader;
  private volatile int failuresInARow;

  CommitQueue(Time time) {
    this.time = time;
    delay = new GroupCommitDelay(time);
  }

  void add(CommitRequest<?> request) {
    requestsOf(request.tenant).addLast(request);
    size++;
  }

  int size() {
    return size;
  }

  /** The tenants that have a request waiting, in the order of their turns. */
  List<Partition> tenants() {
    return turns.stream().map(requests -> requests.getFirst().tenant).toList();
  }

  /** Puts back requests that a group took and did not end, ahead of their tenants' others. */
  void putBack(List<CommitRequest<?>> requests) {
    for (int i = requests.size() - 1; i >= 0; i--) {
      requestsOf(requests.get(i).tenant).addFirst(requests.get(i));
    }
    size += requests.size();
  }

  /** Moves a tenant's requests, of which there is at least one, to the end of a queue. */
  void moveTenant(Partition tenant, CommitQueue target) {
    Deque<CommitRequest<?>> requests = requestsOf(tenant);
    byTenant.remove(tenant);
    turns.remove(requests);
    size -= requests.size();
    requests.forEach(target::add);
  }

  private Deque<CommitRequest<?>> requestsOf(Partition tenant) {
    return byTenant.computeIfAbsent(
        tenant,
        absent -> {
          Deque<CommitRequest<?>> requests = new ArrayDeque<>();
          turns.addLast(requests);
          return requests;
        });
  }

  List<CommitRequest<?>> takeGroup() {
    List<CommitRequest<?>> group = new ArrayList<>();
    int limit = GROUP_REQUESTS;
    long bytes = 0;
    while (!turns.isEmpty() && bytes < GROUP_BYTES) {
      limit = Math.min(limit, turns.getFirst().getFirst().retries.groupLimit());
      if (group.size() >= limit) {
        break;
      }
      Deque<CommitRequest<?>> requests = turns.removeFirst();
      CommitRequest<?> request = requests.removeFirst();
      if (requests.isEmpty()) {
        byTenant.remove(request.tenant);
      } else {
        turns.addLast(requests);
      }
      group.add(request);
      bytes += request.change.bytes();
    }
    size -= group.size();
    return group;
  }

  boolean hasLeader() {
    return hasLeader;
  }

  /**
   * Wakes a waiting caller to lead, unless the queue is empty or has a leader, and tells whether it
   * did. It prefers a caller that has not been interrupted.
   */
  boolean appointLeader() {
    if (hasLeader || turns.isEmpty()) {
      return false;
    }
    hasLeader = true;
    nextLeader().lead(this);
    return true;
  }

  private CommitRequest<?> nextLeader() {
    for (Deque<CommitRequest<?>> requests : turns) {
      if (!requests.getFirst().wasInterrupted()) {
        return requests.getFirst();
      }
    }
    return turns.getFirst().getFirst();
  }

  void removeLeader() {
    hasLeader = false;
  }

  void noteOutcome(boolean failed) {
    int before = failuresInARow;
    failuresInARow = failed ? before + 1 : 0;
  }

  /** Waits a little if the last commit failed. The leader calls it without the lane's monitor. */
  void backOff() {
    if (failuresInARow > 0) {
      RetryBackoff.pause(time, failuresInARow);
    }
  }
}
