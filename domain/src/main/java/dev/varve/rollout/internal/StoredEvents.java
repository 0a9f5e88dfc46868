package dev.varve.rollout.internal;

import dev.varve.catalog.internal.Tables;
import dev.varve.encoding.internal.Hash;
import dev.varve.encoding.internal.Utf8;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.Limits;
import dev.varve.error.internal.Misfit;
import dev.varve.ledger.EventType;
import dev.varve.ledger.internal.MultiCommitOperation;
import dev.varve.ledger.internal.TenantHandle;
import dev.varve.paging.Page;
import dev.varve.rollout.Discard;
import dev.varve.rollout.Event;
import dev.varve.rollout.EventResult;
import dev.varve.rollout.Events;
import dev.varve.rollout.PendingEvent;
import dev.varve.rollout.PendingTable;
import dev.varve.rollout.Reason;
import dev.varve.rollout.ReplayCounts;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Slot;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@link Events} for a tenant in a store, splitting a long list of events over several
 * commits.
 */
public final class StoredEvents implements Events {
  private static final int EVENTS_PER_COMMIT = 250;

  /** An event as it was read: well formed, or rejected already. */
  private record Read(@Nullable RowEvent event, @Nullable EventResult rejection) {}

  private record Progress(List<EventResult> results, Set<String> backlogged) {}

  private final TenantHandle tenant;
  private final Tables tables;
  private final TenantHandle system;

  /** {@code system} is the same tenant, with Varve itself as the actor. */
  public StoredEvents(TenantHandle tenant, TenantHandle system, Tables tables) {
    this.tenant = tenant;
    this.tables = tables;
    this.system = system;
  }

  public Backlog backlog() {
    return backlog(tenant);
  }

  private Backlog backlog(TenantHandle handle) {
    return new Backlog(StoreTarget.access(handle, tables), StoreTarget.access(system, tables));
  }

  /** Throws {@code too_large} unless one request can carry these. */
  public static void checkSize(List<Event> events) {
    if (events.size() > Limits.TRANSACTION_WRITES
        || events.stream().mapToLong(event -> Utf8.length(event.toJson())).sum()
            > Limits.REQUEST_BYTES) {
      throw Errors.tooLarge(
          "apply the events", "they are past the limit of 10,000 or 8 MiB", "Send fewer at once");
    }
  }

  @Override
  public List<EventResult> apply(List<Event> events) {
    checkSize(events);
    List<Read> all = events.stream().map(StoredEvents::read).toList();
    return new MultiCommitOperation(tenant, "applying the events").run(steps -> apply(steps, all));
  }

  private List<EventResult> apply(TenantHandle steps, List<Read> all) {
    List<EventResult> results = new ArrayList<>();
    Set<String> backlogged = new TreeSet<>();
    do {
      List<Read> next =
          all.subList(results.size(), Math.min(all.size(), results.size() + EVENTS_PER_COMMIT));
      Progress progress = StoreTarget.write(steps, tables, wanted(next), at -> take(at, next));
      results.addAll(progress.results);
      backlogged.addAll(progress.backlogged);
    } while (results.size() < all.size());
    // The process that changed a schema may have died before it had replayed.
    MultiCommitOperation.followUp(() -> backlogged.forEach(backlog()::catchUp));
    return results;
  }

  private static Read read(Event event) {
    try {
      return new Read(EventJson.parse(event.toJson()), null);
    } catch (Misfit misfit) {
      String id = EventJson.idIfAny(event.toJson());
      return new Read(null, Results.Taken.rejected(id, Reason.Kind.MALFORMED, misfit.why()));
    }
  }

  private static List<Slot> wanted(List<Read> events) {
    return events.stream()
        .flatMap(read -> Stream.ofNullable(read.event))
        .flatMap(
            event ->
                Stream.of(
                    Keyspace.seen(Hash.of(event.id())),
                    Keyspace.table(event.table()),
                    Keyspace.queue(event.table())))
        .distinct()
        .toList();
  }

  private static Progress take(StoreTarget target, List<Read> events) {
    Intake intake = new Intake(target);
    List<EventResult> results = new ArrayList<>();
    for (Read read : events) {
      EventResult result = read.event == null ? read.rejection : intake.take(read.event);
      if (result == null) {
        break;
      }
      results.add(result);
      if (target.isFull()) {
        break;
      }
    }
    List<String> applied = ids(results, EventResult.Outcome.APPLIED);
    List<String> parked = ids(results, EventResult.Outcome.PARKED);
    if (!applied.isEmpty() || !parked.isEmpty()) {
      target.record(EventType.EVENTS_RECEIVED, Map.of("applied", applied, "parked", parked));
    }
    results.forEach(target::report);
    return new Progress(results, intake.backlogged());
  }

  private static List<String> ids(List<EventResult> results, EventResult.Outcome outcome) {
    return results.stream()
        .filter(result -> result.outcome() == outcome)
        .map(result -> Objects.requireNonNull(result.id()))
        .toList();
  }

  @Override
  public List<PendingTable> pending() {
    return backlog().pending();
  }

  @Override
  public Page<PendingEvent> page(@Nullable String table, @Nullable String cursor) {
    return backlog().page(table, cursor);
  }

  @Override
  public ReplayCounts replay(@Nullable String table) {
    return new MultiCommitOperation(tenant, "replaying the events")
        .run(steps -> backlog(steps).replay(table));
  }

  @Override
  public long discard(Discard which) {
    return new MultiCommitOperation(tenant, "discarding the events")
        .run(steps -> backlog(steps).discard(which));
  }
}
