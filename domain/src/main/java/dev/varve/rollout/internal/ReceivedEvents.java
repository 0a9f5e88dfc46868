package dev.varve.rollout.internal;

import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Hash;
import dev.varve.ledger.EventType;
import dev.varve.rollout.EventResult;
import dev.varve.storage.internal.Keyspace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Collects the events that one commit applied or parked, for its ledger entry. The entry lists
 * their ids, but only counts those of {@code private} and {@code versions} tables. Each of those is
 * remembered with the entry's number instead, so that a check can count them too.
 */
final class ReceivedEvents {
  private final TenantEventTarget target;
  private final List<String> applied = new ArrayList<>();
  private final List<String> parked = new ArrayList<>();
  private final List<String> unlisted = new ArrayList<>();

  ReceivedEvents(TenantEventTarget target) {
    this.target = target;
  }

  void add(RowEvent event, EventResult.Outcome outcome) {
    if (outcome == EventResult.Outcome.APPLIED || outcome == EventResult.Outcome.PARKED) {
      List<String> listed = outcome == EventResult.Outcome.APPLIED ? applied : parked;
      (target.isPrivate(event.table()) ? unlisted : listed).add(event.id());
    }
  }

  /** Appends the entry, unless there were no such events. */
  void record() {
    Map<String, Object> payload = new HashMap<>(Map.of("applied", applied, "parked", parked));
    if (!unlisted.isEmpty()) {
      payload.put("private", unlisted.size());
    } else if (applied.isEmpty() && parked.isEmpty()) {
      return;
    }
    byte[] seq =
        new ByteWriter()
            .count(target.commit().record(EventType.EVENTS_RECEIVED, payload))
            .toBytes();
    unlisted.forEach(id -> target.put(Keyspace.seen(Hash.of(id)), seq));
  }
}
