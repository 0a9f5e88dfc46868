package dev.varve.adapters.sqlite.internal.node;

import dev.varve.adapters.sqlite.spi.SqliteNodeFile;
import dev.varve.ports.spi.node.NodeStateStore;
import dev.varve.ports.spi.sql.SqlDatabase;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Stores a node's state in the table {@code _varve_notes}. SQLite compares blobs as unsigned bytes,
 * which gives the key order.
 */
public record SqliteNodeStateStore(SqlDatabase database) implements NodeStateStore {
  private static final String RANGE = " FROM _varve_notes WHERE key >= ? AND key < ?";

  /** Ends a query whose rows are no longer wanted. */
  private static final class ScanStoppedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ScanStoppedException() {
      super(null, null, false, false);
    }
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    List<List<@Nullable Object>> found =
        database.query("SELECT value FROM _varve_notes WHERE key = ?", (Object) key);
    return found.isEmpty() ? null : blob(found.get(0), 0);
  }

  private static byte[] blob(List<@Nullable Object> row, int column) {
    return (byte[]) Objects.requireNonNull(row.get(column));
  }

  @Override
  public void put(byte[] key, byte[] value) {
    database.execute("REPLACE INTO _varve_notes VALUES (?, ?)", key, value);
  }

  @Override
  public void delete(byte[] key) {
    database.execute("DELETE FROM _varve_notes WHERE key = ?", (Object) key);
  }

  @Override
  public void scan(byte[] from, byte[] to, Visitor visitor) {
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
    return SqliteNodeFile.number(database, "SELECT count(*)" + RANGE, from, to);
  }

  @Override
  public void clear(byte[] from, byte[] to) {
    database.execute("DELETE" + RANGE, from, to);
  }
}
