package dev.varve.adapters.sqlite;

import dev.varve.ports.store.Batch;
import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.KeyCount;
import dev.varve.ports.store.Lookup;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.ValueBatch;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads keys through one SQLite connection. The reads see one snapshot while that connection is in
 * a transaction.
 */
final class SqliteSnapshot implements Snapshot {
  private final SqliteSession session;
  private final SqliteStoreTables tables;
  private final String getState;
  private final String getLog;
  private final String lookUpForwards;
  private final String lookUpBackwards;
  private @Nullable StoreException failure;

  SqliteSnapshot(SqliteSession session, SqliteStoreTables tables) {
    this.session = session;
    this.tables = tables;
    getState = "SELECT v FROM " + tables.of(Space.STATE) + " WHERE k = ?";
    getLog = "SELECT v FROM " + tables.of(Space.LOG) + " WHERE k = ?";
    lookUpForwards =
        "SELECT e.k, e.v, t.v FROM %1$s e LEFT JOIN %1$s t ON t.k = CAST(? || e.v AS BLOB) WHERE e.k >= ? AND e.k < ? ORDER BY e.k"
            .formatted(tables.of(Space.STATE));
    lookUpBackwards = lookUpForwards + " DESC";
  }

  SqliteSession session() {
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

  @Override
  public KeyCount count(Range range, int maxKeys, int maxBytes) {
    checkIntact();
    try {
      return new SqliteRangeReader(session, tables.of(range.space())).count(range, maxKeys);
    } catch (SQLException e) {
      throw fail(e);
    }
  }

  @Override
  public ValueBatch values(Range range, int maxKeys, int maxBytes) {
    checkIntact();
    try {
      ValueBatch joined =
          new SqliteRangeReader(session, tables.of(range.space())).values(range, maxKeys, maxBytes);
      return joined != null ? joined : Snapshot.super.values(range, maxKeys, maxBytes);
    } catch (SQLException e) {
      throw fail(e);
    }
  }

  Lookup.Result lookUp(Lookup lookup) {
    Lookup.Result result = new Lookup.Result();
    Range range = lookup.range();
    try (ResultSet rows =
        session.query(
            lookup.reverse() ? lookUpBackwards : lookUpForwards,
            lookup.targets().stored(),
            range.storedFrom(),
            range.storedTo())) {
      result.witnessed(get(lookup.witness()));
      for (int left = lookup.maxEntries(); left > 0 && rows.next(); left--) {
        result.add(new Entry(range.keyOf(rows.getBytes(1)), rows.getBytes(2)), rows.getBytes(3));
      }
    } catch (SQLException e) {
      throw fail(e);
    }
    return result;
  }

  /**
   * Rethrows an earlier read's failure, even if the caller caught it, since that failure may have
   * ended the transaction.
   */
  void checkIntact() {
    if (failure != null) {
      throw failure;
    }
  }

  private StoreException fail(SQLException e) {
    failure = SqliteErrors.of(session.file(), e);
    return failure;
  }
}
