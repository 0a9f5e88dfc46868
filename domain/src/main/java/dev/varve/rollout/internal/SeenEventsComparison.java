package dev.varve.rollout.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.EventType;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LedgerComparison;
import dev.varve.ledger.internal.LedgerWindow;
import dev.varve.ledger.internal.RecordedChange;
import dev.varve.paging.spi.PageSize;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TypedKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks that each event that the ledger records is remembered, so that a repeat is ignored. */
public final class SeenEventsComparison implements LedgerComparison {
  private static final int MAX_NAMED = 1_000;

  private record ReceivedEvent(String id, long seq) {}

  private final LedgerWindow window;
  private final List<ReceivedEvent> waiting = new ArrayList<>();
  private final List<ReceivedEvent> named = new ArrayList<>();
  private long forgotten;
  private long unlisted;

  public SeenEventsComparison(LedgerWindow window) {
    this.window = window;
  }

  @Override
  public void take(RecordedChange change) {
    if (change.is(EventType.EVENTS_RECEIVED)) {
      for (String outcome : List.of("applied", "parked")) {
        change
            .payload()
            .texts(outcome)
            .forEach(id -> waiting.add(new ReceivedEvent(id, change.seq())));
      }
      unlisted += Objects.requireNonNullElse(change.payload().optionalCount("private"), 0L);
      if (waiting.size() >= PageSize.MAX) {
        lookUpWaiting();
      }
    }
  }

  private void lookUpWaiting() {
    if (waiting.isEmpty()) {
      return;
    }
    List<TypedKey> keys =
        waiting.stream().map(event -> Keyspace.seen(Hash.of(event.id()))).toList();
    List<@Nullable Bytes> stored = window.read(view -> view.getAll(keys));
    for (int i = 0; i < stored.size(); i++) {
      if (stored.get(i) == null && ++forgotten <= MAX_NAMED) {
        named.add(waiting.get(i));
      }
    }
    waiting.clear();
  }

  @Override
  public void compare(IntegrityCheck.CheckReporter report) {
    lookUpWaiting();
    for (ReceivedEvent event : named) {
      report.problem(
          "Event "
              + Errors.quote(event.id())
              + " is not remembered, but ledger entry "
              + event.seq()
              + " received it.");
    }
    forgotten += unlisted == 0 ? 0 : Math.max(0, unlisted - rememberedUnlisted());
    if (forgotten > named.size()) {
      report.problem(
          forgotten - named.size() + " more events that the ledger records are not remembered.");
    }
  }

  /**
   * Counts the events that the window's entries received without listing. See {@link
   * ReceivedEvents}.
   */
  private long rememberedUnlisted() {
    return window
        .tenant()
        .reader()
        .walk(Keyspace.Family.SEEN.all())
        .filter(item -> item.value().length() > 0)
        .mapToLong(item -> ByteReader.of(item.value().array(), "a remembered event").count())
        .filter(seq -> seq > window.expired() && seq <= window.last())
        .count();
  }
}
