package dev.varve.rollout.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Misfit;
import dev.varve.ledger.EventType;
import dev.varve.paging.Page;
import dev.varve.paging.internal.Cursors;
import dev.varve.paging.internal.PageSize;
import dev.varve.rollout.Discard;
import dev.varve.rollout.PendingEvent;
import dev.varve.rollout.PendingEvents;
import dev.varve.rollout.PendingTable;
import dev.varve.rollout.ReplayCounts;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Span;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Lists, replays, expires and discards the parked events of all tables of one tenant or node. */
public final class Backlog implements PendingEvents {
  private record Swept(long through, long discarded, boolean ended) {}

  private final Target.Access access;
  private final Target.Access upkeep;

  /**
   * {@code maintenance} reaches the same target, for work that no caller asked for: marking expired
   * events.
   */
  public Backlog(Target.Access access, Target.Access upkeep) {
    this.access = access;
    this.upkeep = upkeep;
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

  /** What to tell an operator of a table that {@link PendingTable#needsAttention}. */
  public static String alert(PendingTable table) {
    String what =
        table.expired() > 0
            ? "parked events that have expired"
            : "more parked events than pending_event_alert_threshold";
    return "Table " + table.table() + " has " + what + ". See `varve event list`.";
  }

  private static List<PendingTable> count(Target target, String table) {
    PendingQueue queue = new PendingQueue(target, table);
    boolean over = queue.size() > target.policy().threshold();
    return queue.after(0, 1).stream()
        .<PendingTable>map(
            oldest ->
                new Results.Counted(table, queue.size(), queue.expired(), oldest.parkedAt(), over))
        .toList();
  }

  private List<String> tables(@Nullable String table) {
    String only = checked(table);
    return access.read(target -> PendingQueue.tables(target.shelf())).stream()
        .filter(name -> only == null || name.equals(only))
        .toList();
  }

  private static @Nullable String checked(@Nullable String table) {
    try {
      return table == null ? null : EventJson.name("table", table);
    } catch (Misfit misfit) {
      throw misfit.during("find pending events");
    }
  }

  private void expire(String table) {
    while (upkeep.read(target -> !new PendingQueue(target, table).overdue(1).isEmpty())) {
      upkeep.write(
          List.of(),
          target -> {
            List<String> ids = ids(new PendingQueue(target, table).expire());
            if (!ids.isEmpty()) {
              target.record(EventType.EVENTS_EXPIRED, Map.of("table", table, "ids", ids));
            }
            return ids;
          });
    }
  }

  private static List<String> ids(List<Parked> events) {
    return events.stream().map(parked -> parked.event().id()).toList();
  }

  @Override
  public Page<PendingEvent> page(@Nullable String table, @Nullable String cursor) {
    Cursors cursors = new Cursors("pending", access.name(), Objects.toString(checked(table), ""));
    Span all = table == null ? Keyspace.Family.PARKED.all() : Keyspace.parked(table).below();
    Span rest = all.after(cursors.decodeKey(cursor));
    if (cursor == null) {
      tables(table).forEach(this::expire);
    }
    return access.read(
        target -> {
          Found found = target.shelf().scan(rest, PageSize.DEFAULT);
          Map<String, PendingQueue> queues = new HashMap<>();
          List<PendingEvent> events = new ArrayList<>();
          for (Found.Item item : found.items()) {
            Parked parked = Parked.decode(item.value());
            RowEvent event = parked.event();
            PendingQueue queue =
                queues.computeIfAbsent(event.table(), name -> new PendingQueue(target, name));
            events.add(
                new Results.Listed(
                    event.id(),
                    event.table(),
                    EventJson.of(event),
                    parked.parkedAt(),
                    queue.isExpired(parked),
                    parked.reasons(),
                    parked.tries()));
          }
          return Page.of(events, found.more() ? cursors.encodeKey(found.lastKey()) : null);
        });
  }

  @Override
  public ReplayCounts replay(@Nullable String table) {
    return tables(table).stream()
        .map(name -> new QueueReplay(access, name).run())
        .reduce(Results.Replayed.NOTHING, Results.Replayed::plus);
  }

  /** Does what is due for every table: see {@link #catchUp(String)}. */
  public ReplayCounts catchUp() {
    return tables(null).stream()
        .map(this::catchUp)
        .reduce(Results.Replayed.NOTHING, Results.Replayed::plus);
  }

  /**
   * Replays the table's parked events if its schema has changed, and marks expired ones. The schema
   * change has already committed, so a quota that stops the replay is not an error: the replay
   * stays due.
   */
  public Results.Replayed catchUp(String table) {
    boolean due =
        access.read(
            target ->
                new PendingQueue(target, table).isReplayDue() && target.policy().autoReplay());
    Results.Replayed result = due ? replayWithinQuota(table) : Results.Replayed.NOTHING;
    expire(table);
    return result;
  }

  private Results.Replayed replayWithinQuota(String table) {
    try {
      return new QueueReplay(access, table).run();
    } catch (VarveException failure) {
      if (failure.code() != ErrorCode.EXHAUSTED) {
        throw failure;
      }
      return Results.Replayed.NOTHING;
    }
  }

  @Override
  public long discard(Discard which) {
    long discarded = 0;
    for (String table : tables(which.table())) {
      expire(table);
      Swept swept = new Swept(0, 0, false);
      while (!swept.ended) {
        Swept before = swept;
        swept = access.write(List.of(), target -> discard(target, table, which, before));
      }
      discarded += swept.discarded;
      catchUp(table);
    }
    return discarded;
  }

  private static Swept discard(Target target, String table, Discard which, Swept before) {
    PendingQueue queue = new PendingQueue(target, table);
    List<Parked> batch = queue.after(before.through);
    List<Parked> chosen =
        batch.stream()
            .filter(
                one -> which.eventIds().isEmpty() || which.eventIds().contains(one.event().id()))
            .filter(one -> !which.isExpiredOnly() || queue.isExpired(one))
            .toList();
    for (Parked one : chosen) {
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
    return new Swept(through, before.discarded + chosen.size(), batch.isEmpty());
  }
}
