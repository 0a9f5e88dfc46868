package dev.varve.adapters.sqlite.internal.node;

import dev.varve.adapters.sqlite.spi.SqliteNodeFile;
import dev.varve.ports.spi.node.NodeStateStore;
import dev.varve.ports.spi.sql.SqlDatabase;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Stores a node's state in the table {@code _varve_notes}. SQLite compares blobs as unsigned bytes,
 * which gives the key order. Writes are buffered, since a statement for each would cost more than
 * the write itself.
 */
public final class SqliteNodeStateStore implements NodeStateStore {
  private static final int BATCH = 64;
  private static final String PUT_BATCH =
      "REPLACE INTO _varve_notes VALUES (?, ?)" + ", (?, ?)".repeat(BATCH - 1);
  private static final String DELETE_BATCH =
      "DELETE FROM _varve_notes WHERE key IN (?" + ", ?".repeat(BATCH - 1) + ")";
  private static final int MOST_BUFFERED_BYTES = 1 << 20;
  private static final String RANGE = " FROM _varve_notes WHERE key >= ? AND key < ?";

  /** Ends a query whose rows are no longer wanted. */
  private static final class ScanStoppedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ScanStoppedException() {
      super(null, null, false, false);
    }
  }

  private final SqlDatabase database;

  /** Null stands for a delete. */
  private final NavigableMap<byte[], byte @Nullable []> buffered =
      new TreeMap<>(Arrays::compareUnsigned);

  private long bufferedBytes;

  public SqliteNodeStateStore(SqlDatabase database) {
    this.database = database;
  }

  /** Runs the buffered writes. Call it before a savepoint starts or ends, and before a commit. */
  public void flush() {
    List<byte[]> puts = new ArrayList<>();
    List<byte[]> deletes = new ArrayList<>();
    buffered.forEach(
        (key, value) -> {
          if (value == null) {
            deletes.add(key);
          } else {
            Collections.addAll(puts, key, value);
          }
        });
    discard();
    inBatches(deletes, 1, DELETE_BATCH, "DELETE FROM _varve_notes WHERE key = ?");
    inBatches(puts, 2, PUT_BATCH, "REPLACE INTO _varve_notes VALUES (?, ?)");
  }

  /** Forgets the buffered writes, at a rollback. */
  public void discard() {
    buffered.clear();
    bufferedBytes = 0;
  }

  private void inBatches(List<byte[]> values, int width, String forBatch, String forOne) {
    for (int from = 0; from < values.size(); ) {
      boolean isBatch = values.size() - from >= BATCH * width;
      int to = from + (isBatch ? BATCH * width : width);
      database.execute(isBatch ? forBatch : forOne, values.subList(from, to).toArray());
      from = to;
    }
  }

  private void buffer(byte[] key, byte @Nullable [] value) {
    buffered.put(key, value);
    bufferedBytes += key.length + (value == null ? 0 : value.length);
    if (bufferedBytes > MOST_BUFFERED_BYTES) {
      flush();
    }
  }

  private void flushIfAnyIn(byte[] from, byte[] to) {
    byte[] next = buffered.ceilingKey(from);
    if (next != null && Arrays.compareUnsigned(next, to) < 0) {
      flush();
    }
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    if (buffered.containsKey(key)) {
      return buffered.get(key);
    }
    List<List<@Nullable Object>> found =
        database.query("SELECT value FROM _varve_notes WHERE key = ?", (Object) key);
    return found.isEmpty() ? null : blob(found.get(0), 0);
  }

  private static byte[] blob(List<@Nullable Object> row, int column) {
    return (byte[]) Objects.requireNonNull(row.get(column));
  }

  @Override
  public void put(byte[] key, byte[] value) {
    buffer(key, value);
  }

  @Override
  public void delete(byte[] key) {
    buffer(key, null);
  }

  @Override
  public void scan(byte[] from, byte[] to, Visitor visitor) {
    flushIfAnyIn(from, to);
    try {
      database.forEachRow(
          "SELECT key, value" + RANGE + " ORDER BY key",
          Arrays.<@Nullable Object>asList(from, to),
          row -> {
            if (!visitor.visit(blob(row, 0), blob(row, 1))) {
              throw new ScanStoppedException();
            }
          });
    } catch (ScanStoppedException stopped) {
      // The statement has been closed on the way out.
    }
  }

  @Override
  public long count(byte[] from, byte[] to) {
    flushIfAnyIn(from, to);
    return SqliteNodeFile.number(database, "SELECT count(*)" + RANGE, from, to);
  }

  @Override
  public void clear(byte[] from, byte[] to) {
    flushIfAnyIn(from, to);
    database.execute("DELETE" + RANGE, from, to);
  }
}
