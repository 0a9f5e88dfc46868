package dev.varve.rollout.internal;

import dev.varve.catalog.internal.TableStateReader;
import dev.varve.commit.internal.MultiCommitOperation;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.paging.Page;
import dev.varve.rollout.Discard;
import dev.varve.rollout.Event;
import dev.varve.rollout.EventResult;
import dev.varve.rollout.Events;
import dev.varve.rollout.PendingEvent;
import dev.varve.rollout.PendingTable;
import dev.varve.rollout.Reason;
import dev.varve.rollout.ReplayCounts;
import dev.varve.rollout.spi.EventLimits;
import dev.varve.rollout.spi.RolloutResults;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TypedKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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

  /** An event as it was read: well formed, or rejected or skipped already. */
  private record ParsedEvent(@Nullable RowEvent event, @Nullable EventResult rejection) {}

  private record BatchResult(List<EventResult> results, Set<String> backlogged) {}

  private final TenantHandle tenant;
  private final TableStateReader tables;
  private final TenantHandle system;

  /** {@code system} is the same tenant, with Varve itself as the actor. */
  public StoredEvents(TenantHandle tenant, TenantHandle system, TableStateReader tables) {
    this.tenant = tenant;
    this.tables = tables;
    this.system = system;
  }

  public ParkedEventQueues queues() {
    return queues(tenant);
  }

  private ParkedEventQueues queues(TenantHandle handle) {
    return new ParkedEventQueues(
        TenantEventTarget.access(handle, tables), TenantEventTarget.access(system, tables));
  }

  @Override
  public List<EventResult> apply(List<Event> events) {
    EventLimits.checkSize(events);
    List<ParsedEvent> all = events.stream().map(StoredEvents::parsedEvent).toList();
    return new MultiCommitOperation(tenant, "applying the events").run(steps -> apply(steps, all));
  }

  private List<EventResult> apply(TenantHandle steps, List<ParsedEvent> all) {
    List<EventResult> results = new ArrayList<>();
    Set<String> backlogged = new TreeSet<>();
    do {
      List<ParsedEvent> next =
          all.subList(results.size(), Math.min(all.size(), results.size() + EVENTS_PER_COMMIT));
      BatchResult batchResult =
          TenantEventTarget.write(steps, tables, wanted(next), at -> take(at, next));
      results.addAll(batchResult.results);
      backlogged.addAll(batchResult.backlogged);
    } while (results.size() < all.size());
    // The process that changed a schema may have died before it had replayed.
    MultiCommitOperation.followUp(() -> backlogged.forEach(queues()::catchUp));
    return results;
  }

  private static ParsedEvent parsedEvent(Event event) {
    try {
      return new ParsedEvent(EventJson.parse(event.toJson()), null);
    } catch (InvalidValueException invalidValue) {
      String id = EventJson.idIfAny(event.toJson());
      Optional<Reason> notice = EventJson.removalNotice(event.toJson());
      if (notice.isPresent()) {
        return new ParsedEvent(
            null,
            new RolloutResults.EventResultValue(
                id, EventResult.Outcome.SKIPPED, List.of(notice.get())));
      }
      return new ParsedEvent(
          null,
          RolloutResults.EventResultValue.rejected(id, Reason.Kind.MALFORMED, invalidValue.why()));
    }
  }

  private static List<TypedKey> wanted(List<ParsedEvent> events) {
    return events.stream()
        .flatMap(parsedEvent -> Stream.ofNullable(parsedEvent.event))
        .flatMap(
            event ->
                Stream.of(
                    Keyspace.seen(Hash.of(event.id())),
                    Keyspace.table(event.table()),
                    Keyspace.queue(event.table())))
        .distinct()
        .toList();
  }

  private static BatchResult take(TenantEventTarget target, List<ParsedEvent> events) {
    EventApplier applier = new EventApplier(target);
    ReceivedEvents received = new ReceivedEvents(target);
    List<EventResult> results = new ArrayList<>();
    for (ParsedEvent parsedEvent : events) {
      EventResult result =
          parsedEvent.event == null ? parsedEvent.rejection : applier.take(parsedEvent.event);
      if (result == null) {
        break;
      }
      results.add(result);
      if (parsedEvent.event != null) {
        received.add(parsedEvent.event, result.outcome());
      }
      if (target.isFull()) {
        break;
      }
    }
    received.record();
    results.forEach(target::report);
    return new BatchResult(results, applier.backlogged());
  }

  @Override
  public List<PendingTable> pending() {
    return queues().pending();
  }

  @Override
  public Page<PendingEvent> page(@Nullable String table, @Nullable String cursor) {
    return queues().page(table, cursor);
  }

  @Override
  public ReplayCounts replay(@Nullable String table) {
    return new MultiCommitOperation(tenant, "replaying the events")
        .run(steps -> queues(steps).replay(table));
  }

  @Override
  public long discard(Discard which) {
    return new MultiCommitOperation(tenant, "discarding the events")
        .run(steps -> queues(steps).discard(which));
  }
}
