package dev.varve.adapters.sqlite;

import dev.varve.ports.store.Batch;
import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.StoreException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads through one session. They agree with each other while it is in a transaction. */
final class SqliteSnapshot implements Snapshot {
  private final Session session;
  private final Tables tables;
  private final String getState;
  private final String getLog;
  private @Nullable StoreException failure;

  SqliteSnapshot(Session session, Tables tables) {
    this.session = session;
    this.tables = tables;
    getState = "SELECT v FROM " + tables.of(Space.STATE) + " WHERE k = ?";
    getLog = "SELECT v FROM " + tables.of(Space.LOG) + " WHERE k = ?";
  }

  Session session() {
    return session;
  }

  @Override
  @SuppressWarnings("NullAway") // javac 17 hides another module's type annotations
  public List<byte @Nullable []> getAll(List<Key> keys) {
    checkIntact();
    List<byte @Nullable []> values = new ArrayList<>(keys.size());
    for (Key key : keys) {
      String sql = key.space() == Space.STATE ? getState : getLog;
      try (ResultSet row = session.query(sql, key.stored())) {
        values.add(row.next() ? row.getBytes(1) : null);
      } catch (SQLException e) {
        throw fail(e);
      }
    }
    return values;
  }

  @Override
  public Batch scan(Scan scan) {
    checkIntact();
    Range range = scan.range();
    String sql =
        "SELECT k, v FROM "
            + tables.of(range.space())
            + " WHERE k >= ? AND k < ? ORDER BY k"
            + (scan.reverse() ? " DESC" : "");
    Batch batch = scan.newBatch();
    try (ResultSet rows = session.query(sql, range.storedFrom(), range.storedTo())) {
      while (!batch.isFull() && rows.next()) {
        batch.add(new Entry(range.keyOf(rows.getBytes(1)), rows.getBytes(2)));
      }
    } catch (SQLException e) {
      throw fail(e);
    }
    return batch;
  }

  /** A failed read may have ended the transaction, so nothing may follow it, even if caught. */
  void checkIntact() {
    if (failure != null) {
      throw failure;
    }
  }

  private StoreException fail(SQLException e) {
    failure = Failures.of(session.file(), e);
    return failure;
  }
}
