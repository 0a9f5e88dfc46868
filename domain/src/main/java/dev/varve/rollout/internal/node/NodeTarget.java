package dev.varve.rollout.internal.node;

import dev.varve.encoding.internal.Bytes;
import dev.varve.ledger.EventType;
import dev.varve.paging.internal.PageSize;
import dev.varve.ports.internal.node.NodeFile;
import dev.varve.ports.internal.node.Notes;
import dev.varve.rollout.internal.EventJson;
import dev.varve.rollout.internal.Policy;
import dev.varve.rollout.internal.RowEvent;
import dev.varve.rollout.internal.Shelf;
import dev.varve.rollout.internal.Target;
import dev.varve.rollout.internal.TargetTable;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.Span;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A node's SQLite file as the target of events, during one transaction. */
final class NodeTarget implements Target, Shelf {
  /** The application waits while the node has the write lock. */
  private static final Duration FULL_TIME = Duration.ofMillis(100);

  final NodeFile file;
  final Surveyed tables;
  final NodeOptions options;
  final Outbox outbox;
  final String run;

  private final Replica replica;
  private final Notes notes;
  private long started;
  private long version = -1;

  NodeTarget(Replica replica, Surveyed tables) {
    this.replica = replica;
    this.tables = tables;
    file = replica.file;
    options = replica.options();
    run = replica.run;
    notes = file.notes();
    outbox = new Outbox(notes);
    restartClock();
  }

  void restartClock() {
    started = replica.time.nanos();
  }

  long schemaVersion() {
    if (version < 0) {
      version = NodeKeys.count(notes, NodeKeys.VERSION);
    }
    return version;
  }

  void warn(String warning) {
    replica.warnOnce(warning);
  }

  void wroteLocally(String table) {
    replica.writtenLocally.add(table);
  }

  /** Records in the file something that will never be applied. */
  void lose(String why, @Nullable RowEvent event) {
    file.recordLoss(now(), replica.actor, why, event == null ? null : EventJson.of(event).toJson());
  }

  @Override
  public Shelf shelf() {
    return this;
  }

  @Override
  public Policy policy() {
    return options.policy();
  }

  @Override
  public Instant now() {
    return replica.now();
  }

  @Override
  public @Nullable TargetTable table(String name) {
    Watched table = tables.watched().get(name);
    return table == null ? null : new NodeTable(this, table);
  }

  @Override
  public boolean hasSeen(String id) {
    return outbox.hasSeen(id);
  }

  @Override
  public void markSeen(String id) {
    outbox.markSeen(id);
  }

  @Override
  public boolean isFull() {
    return replica.time.nanos() - started > FULL_TIME.toNanos();
  }

  /** A file has no ledger. What it must keep is what was {@link #discarded}. */
  @Override
  public void record(EventType type, Map<String, ?> payload) {}

  @Override
  public void discarded(RowEvent event, @Nullable String note) {
    outbox.settle(event.id());
    lose(note == null ? "discarded" : "discarded: " + note, event);
  }

  @Override
  public @Nullable Bytes get(Slot slot) {
    byte[] value = notes.get(slot.key().array());
    return value == null ? null : Bytes.wrap(value);
  }

  @Override
  public Found scan(Span span, int maxItems) {
    List<Found.Item> items = new ArrayList<>();
    long[] room = {PageSize.BYTES};
    notes.scan(
        span.from().array(),
        span.to().array(),
        (key, value) -> {
          items.add(new Found.Item(new Slot(span.family(), Bytes.wrap(key)), Bytes.wrap(value)));
          room[0] -= value.length;
          return items.size() < maxItems && room[0] > 0;
        });
    return new Found(items, items.size() == maxItems || room[0] <= 0);
  }

  @Override
  public void put(Slot slot, byte[] value) {
    notes.put(slot.key().array(), value);
  }

  @Override
  public void delete(Slot slot) {
    notes.delete(slot.key().array());
  }
}
