package dev.varve.ledger.internal;

import dev.varve.error.internal.Limits;
import dev.varve.ports.store.Partition;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The requests that wait for a commit. Tenants take turns, so one's flood does not starve another,
 * and each tenant's own requests keep their order. Not thread-safe.
 */
final class WaitingLine {
  private static final int GROUP_REQUESTS = 512;
  private static final long GROUP_BYTES = 2L * Limits.MIB;

  private final Map<Partition, Deque<Request<?>>> byTenant = new HashMap<>();
  private final Deque<Deque<Request<?>>> turns = new ArrayDeque<>();

  private int size;

  void add(Request<?> request) {
    queueOf(request).addLast(request);
    size++;
  }

  int size() {
    return size;
  }

  /** Puts back requests that a group took and had no room for, ahead of their tenants' others. */
  void putBack(List<Request<?>> requests) {
    for (int i = requests.size() - 1; i >= 0; i--) {
      queueOf(requests.get(i)).addFirst(requests.get(i));
    }
    size += requests.size();
  }

  private Deque<Request<?>> queueOf(Request<?> request) {
    return byTenant.computeIfAbsent(
        request.tenant,
        tenant -> {
          Deque<Request<?>> queue = new ArrayDeque<>();
          turns.addLast(queue);
          return queue;
        });
  }

  /** The request that the next group starts with. */
  @Nullable Request<?> first() {
    return turns.isEmpty() ? null : turns.getFirst().getFirst();
  }

  List<Request<?>> takeGroup() {
    List<Request<?>> group = new ArrayList<>();
    long bytes = 0;
    while (!turns.isEmpty() && group.size() < GROUP_REQUESTS && bytes < GROUP_BYTES) {
      Deque<Request<?>> queue = turns.removeFirst();
      Request<?> request = queue.removeFirst();
      if (queue.isEmpty()) {
        byTenant.remove(request.tenant);
      } else {
        turns.addLast(queue);
      }
      group.add(request);
      bytes += request.change.bytes();
    }
    size -= group.size();
    return group;
  }
}
