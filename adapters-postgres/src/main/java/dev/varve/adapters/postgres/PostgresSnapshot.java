package dev.varve.adapters.postgres;

import dev.varve.ports.store.Batch;
import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.KeyCount;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Space;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads keys and ranges within one PostgreSQL transaction. */
final class PostgresSnapshot implements Snapshot {
  /**
   * The most rows whose size the server computes in one query, however few of them fit a scan's
   * byte limit.
   */
  private static final int PAGE = 4096;

  private final PostgresSession session;
  private final PostgresStatements statements;

  PostgresSnapshot(PostgresSession session, PostgresStatements statements) {
    this.session = session;
    this.statements = statements;
  }

  @Override
  @SuppressWarnings("NullAway") // javac 17 hides another module's type annotations
  public List<byte @Nullable []> getAll(List<Key> keys) {
    Map<ByteBuffer, byte[]> state = new HashMap<>();
    Map<ByteBuffer, byte[]> log = new HashMap<>();
    session.query(
        statements.get(keys),
        row ->
            (row.getBoolean(1) ? log : state)
                .put(ByteBuffer.wrap(row.getBytes(2)), row.getBytes(3)));
    List<byte @Nullable []> values = new ArrayList<>(keys.size());
    for (Key key : keys) {
      values.add((key.space() == Space.LOG ? log : state).get(ByteBuffer.wrap(key.stored())));
    }
    return values;
  }

  @Override
  public Batch scan(Scan scan) {
    Batch batch = scan.newBatch();
    List<Entry> entries = batch.entries();
    Range rest = scan.range();
    while (true) {
      int before = entries.size();
      int limit = Math.min(PAGE, scan.maxEntries() - before);
      session.query(
          statements.scan(rest, scan.reverse(), limit, scan.maxBytes() - batch.bytes()),
          row -> batch.add(new Entry(scan.range().keyOf(row.getBytes(1)), row.getBytes(2))));
      if (batch.isFull() || entries.size() - before < limit) {
        return batch;
      }
      rest = rest.past(entries.get(entries.size() - 1).key(), scan.reverse());
    }
  }

  @Override
  public KeyCount count(Range range, int maxKeys, int maxBytes) {
    List<KeyCount> found = new ArrayList<>();
    session.query(
        statements.count(range, maxKeys),
        row -> {
          int keys = row.getInt(1);
          found.add(new KeyCount(keys, keys == maxKeys ? range.keyOf(row.getBytes(2)) : null, 0));
        });
    return found.isEmpty() ? new KeyCount(0, null, 0) : found.get(0);
  }
}
