package dev.varve.rollout.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.ledger.EventType;
import dev.varve.paging.Page;
import dev.varve.paging.internal.CursorCodec;
import dev.varve.paging.spi.PageSize;
import dev.varve.rollout.Discard;
import dev.varve.rollout.PendingEvent;
import dev.varve.rollout.PendingEvents;
import dev.varve.rollout.PendingTable;
import dev.varve.rollout.ReplayCounts;
import dev.varve.rollout.spi.RolloutResults;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Lists, replays, expires and discards the parked events of all tables of one tenant or node. */
public final class ParkedEventQueues implements PendingEvents {
  private record DiscardProgress(long through, long discarded, boolean ended) {}

  private final EventTarget.TargetAccess access;
  private final EventTarget.TargetAccess maintenance;

  /**
   * {@code maintenance} reaches the same target, for work that no caller asked for: marking expired
   * events.
   */
  public ParkedEventQueues(EventTarget.TargetAccess access, EventTarget.TargetAccess maintenance) {
    this.access = access;
    this.maintenance = maintenance;
  }

  @Override
  public List<PendingTable> pending() {
    List<PendingTable> counted = new ArrayList<>();
    for (String table : tables(null)) {
      expire(table);
      counted.addAll(access.read(target -> count(target, table)));
    }
    return counted;
  }

  private static List<PendingTable> count(EventTarget target, String table) {
    ParkedEventQueue queue = new ParkedEventQueue(target, table);
    boolean over = queue.size() > target.policy().threshold();
    return queue.after(0, 1).stream()
        .<PendingTable>map(
            oldest ->
                new RolloutResults.PendingTableValue(
                    table, queue.size(), queue.expired(), oldest.parkedAt(), over))
        .toList();
  }

  private List<String> tables(@Nullable String table) {
    String only = checked(table);
    return access.read(target -> ParkedEventQueue.tables(target.queueStorage())).stream()
        .filter(name -> only == null || name.equals(only))
        .toList();
  }

  private static @Nullable String checked(@Nullable String table) {
    try {
      return table == null ? null : EventJson.name("table", table);
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during("find pending events");
    }
  }

  private void expire(String table) {
    while (maintenance.read(target -> !new ParkedEventQueue(target, table).overdue(1).isEmpty())) {
      maintenance.write(
          List.of(),
          target -> {
            List<String> ids = ids(new ParkedEventQueue(target, table).expire());
            if (!ids.isEmpty()) {
              target.record(EventType.EVENTS_EXPIRED, Map.of("table", table, "ids", ids));
            }
            return ids;
          });
    }
  }

  private static List<String> ids(List<ParkedEvent> events) {
    return events.stream().map(parked -> parked.event().id()).toList();
  }

  @Override
  public Page<PendingEvent> page(@Nullable String table, @Nullable String cursor) {
    CursorCodec cursors =
        new CursorCodec("pending", access.name(), Objects.toString(checked(table), ""));
    KeySpan all =
        table == null ? Keyspace.Family.PARKED.all() : Keyspace.parked(table).prefixSpan();
    KeySpan rest = all.after(cursors.decodeKey(cursor));
    if (cursor == null) {
      tables(table).forEach(this::expire);
    }
    return access.read(
        target -> {
          ScanPage scanPage = target.queueStorage().scan(rest, PageSize.DEFAULT);
          Map<String, ParkedEventQueue> queues = new HashMap<>();
          List<PendingEvent> events = new ArrayList<>();
          for (ScanPage.Item item : scanPage.items()) {
            ParkedEvent parked = ParkedEvent.decode(item.value());
            RowEvent event = parked.event();
            ParkedEventQueue queue =
                queues.computeIfAbsent(event.table(), name -> new ParkedEventQueue(target, name));
            events.add(
                new RolloutResults.PendingEventValue(
                    event.id(),
                    event.table(),
                    EventJson.of(event),
                    parked.parkedAt(),
                    queue.isExpired(parked),
                    parked.reasons(),
                    parked.tries()));
          }
          return Page.of(events, scanPage.more() ? cursors.encodeKey(scanPage.lastKey()) : null);
        });
  }

  @Override
  public ReplayCounts replay(@Nullable String table) {
    return tables(table).stream()
        .map(name -> new QueueReplay(access, name).run())
        .reduce(RolloutResults.ReplayCountsValue.NOTHING, RolloutResults.ReplayCountsValue::plus);
  }

  /** Does what is due for every table: see {@link #catchUp(String)}. */
  public ReplayCounts catchUp() {
    return tables(null).stream()
        .map(this::catchUp)
        .reduce(RolloutResults.ReplayCountsValue.NOTHING, RolloutResults.ReplayCountsValue::plus);
  }

  /**
   * Replays the table's parked events if its schema has changed, and marks expired ones. The schema
   * change has already committed, so a quota that stops the replay is not an error: the replay
   * stays due.
   */
  public RolloutResults.ReplayCountsValue catchUp(String table) {
    boolean due =
        access.read(
            target ->
                new ParkedEventQueue(target, table).isReplayDue() && target.policy().autoReplay());
    RolloutResults.ReplayCountsValue result =
        due ? replayWithinQuota(table) : RolloutResults.ReplayCountsValue.NOTHING;
    expire(table);
    return result;
  }

  private RolloutResults.ReplayCountsValue replayWithinQuota(String table) {
    try {
      return new QueueReplay(access, table).run();
    } catch (VarveException failure) {
      if (failure.code() != ErrorCode.EXHAUSTED) {
        throw failure;
      }
      return RolloutResults.ReplayCountsValue.NOTHING;
    }
  }

  @Override
  public long discard(Discard which) {
    long discarded = 0;
    for (String table : tables(which.table())) {
      expire(table);
      DiscardProgress progress = new DiscardProgress(0, 0, false);
      while (!progress.ended) {
        DiscardProgress before = progress;
        progress = access.write(List.of(), target -> discard(target, table, which, before));
      }
      discarded += progress.discarded;
      catchUp(table);
    }
    return discarded;
  }

  private static DiscardProgress discard(
      EventTarget target, String table, Discard which, DiscardProgress before) {
    ParkedEventQueue queue = new ParkedEventQueue(target, table);
    List<ParkedEvent> batch = queue.after(before.through);
    List<ParkedEvent> chosen =
        batch.stream()
            .filter(
                one -> which.eventIds().isEmpty() || which.eventIds().contains(one.event().id()))
            .filter(one -> !which.isExpiredOnly() || queue.isExpired(one))
            .toList();
    for (ParkedEvent one : chosen) {
      queue.remove(one);
      target.discarded(one.event(), which.note());
    }
    if (!chosen.isEmpty()) {
      queue.replayedFor("");
      Map<String, Object> payload = new HashMap<>(Map.of("table", table, "ids", ids(chosen)));
      Optional.ofNullable(which.note()).ifPresent(note -> payload.put("note", note));
      target.record(EventType.EVENTS_DISCARDED, payload);
    }
    long through = batch.isEmpty() ? 0 : batch.get(batch.size() - 1).seq();
    return new DiscardProgress(
        through, before.discarded + chosen.size(), batch.isEmpty() && queue.tidyUp());
  }
}
