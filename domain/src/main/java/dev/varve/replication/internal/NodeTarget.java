package dev.varve.replication.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ledger.EventType;
import dev.varve.paging.spi.PageSize;
import dev.varve.ports.spi.node.NodeFile;
import dev.varve.ports.spi.node.NodeStateStore;
import dev.varve.replication.spi.NodeOptions;
import dev.varve.rollout.internal.EventJson;
import dev.varve.rollout.internal.EventTarget;
import dev.varve.rollout.internal.QueueStorage;
import dev.varve.rollout.internal.RowEvent;
import dev.varve.rollout.internal.TargetTable;
import dev.varve.rollout.spi.EventPolicy;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TypedKey;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A node's SQLite file as the target of events, during one transaction. */
final class NodeTarget implements EventTarget, QueueStorage {
  /** The application waits while the node has the write lock. */
  private static final Duration FULL_TIME = Duration.ofMillis(100);

  final NodeFile file;
  final WatchedTables tables;
  final NodeOptions options;
  final NodeOutbox outbox;
  final String run;

  private final SqliteReplica replica;
  private final NodeStateStore nodeStateStore;
  private final Map<Integer, TableVersions> versions = new HashMap<>();
  private final Map<Integer, RowEvent.Sender> senders = new HashMap<>();
  private final Map<String, Boolean> hasQueue = new HashMap<>();
  private long started;
  private long version = -1;

  NodeTarget(SqliteReplica replica, WatchedTables tables) {
    this.replica = replica;
    this.tables = tables;
    file = replica.file;
    options = replica.options();
    run = replica.run;
    nodeStateStore = file.notes();
    outbox = new NodeOutbox(nodeStateStore);
    restartClock();
  }

  void restartClock() {
    started = replica.time.nanos();
  }

  long schemaVersion() {
    if (version < 0) {
      version = NodeKeys.count(nodeStateStore, NodeKeys.VERSION);
    }
    return version;
  }

  void warn(String warning) {
    replica.warnOnce(warning);
  }

  /** The number of the last message that was taken from the stream. */
  long position() {
    NodeInbox.StreamPosition at = NodeInbox.StreamPosition.read(nodeStateStore);
    return at == null ? 0 : at.number();
  }

  TableVersions versions(WatchedTable table) {
    return versions.computeIfAbsent(
        table.tracked.id(), id -> TableVersions.read(nodeStateStore, table.tracked));
  }

  void save(WatchedTable table, TableVersions changed) {
    nodeStateStore.put(NodeKeys.versions(table.tracked.id()), changed.encode());
    versions.put(table.tracked.id(), changed);
    senders.remove(table.tracked.id());
  }

  boolean hasParkedEvents(String table) {
    return hasQueue.computeIfAbsent(table, name -> get(Keyspace.queue(name)) != null);
  }

  /** Adds a local change to the outbox. */
  void send(
      WatchedTable table, Bytes identity, RowEvent.Type type, Map<String, @Nullable Object> row) {
    replica.writtenLocally.add(table.found.name());
    outbox.add(run, table.tracked.id(), identity, id -> event(table, id, type, row));
  }

  RowEvent event(
      WatchedTable table, String id, RowEvent.Type type, Map<String, @Nullable Object> row) {
    RowEvent.Sender sender =
        senders.computeIfAbsent(table.tracked.id(), first -> VersionMarks.sender(this, table));
    return new RowEvent(id, table.found.name(), type, row, sender);
  }

  /**
   * Records in the file a row that is being replaced or deleted, as an event that would restore it.
   */
  void keepRow(String why, WatchedTable table, Map<String, @Nullable Object> row) {
    String id = "kept/" + run + "/" + replica.nextKeptRow();
    recordLoss(why, event(table, id, RowEvent.Type.INSERT, row));
  }

  /** Records in the file something that will never be applied. */
  void recordLoss(String why, @Nullable RowEvent event) {
    file.recordLoss(now(), replica.actor, why, event == null ? null : EventJson.of(event).toJson());
  }

  @Override
  public QueueStorage queueStorage() {
    return this;
  }

  @Override
  public EventPolicy policy() {
    return options.policy();
  }

  @Override
  public Instant now() {
    return replica.now();
  }

  @Override
  public @Nullable TargetTable table(String name) {
    WatchedTable table = tables.watched().get(name);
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
    outbox.remove(event.id());
    recordLoss(note == null ? "discarded" : "discarded: " + note, event);
  }

  @Override
  public @Nullable Bytes get(TypedKey typedKey) {
    byte[] value = nodeStateStore.get(typedKey.key().array());
    return value == null ? null : Bytes.wrap(value);
  }

  @Override
  public ScanPage scan(KeySpan span, int maxItems) {
    List<ScanPage.Item> items = new ArrayList<>();
    long[] room = {PageSize.BYTES};
    nodeStateStore.scan(
        span.from().array(),
        span.to().array(),
        (key, value) -> {
          items.add(
              new ScanPage.Item(new TypedKey(span.family(), Bytes.wrap(key)), Bytes.wrap(value)));
          room[0] -= value.length;
          return items.size() < maxItems && room[0] > 0;
        });
    return new ScanPage(items, items.size() == maxItems || room[0] <= 0);
  }

  @Override
  public void put(TypedKey typedKey, byte[] value) {
    hasQueue.clear();
    nodeStateStore.put(typedKey.key().array(), value);
  }

  @Override
  public void delete(TypedKey typedKey) {
    hasQueue.clear();
    nodeStateStore.delete(typedKey.key().array());
  }
}
