package dev.varve.adapters.sqlite;

import dev.varve.ports.store.Key;
import dev.varve.ports.store.KeyCount;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.ValueBatch;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Counts a range, or reads its values, in two statements. Stepping through the rows would take
 * several times as long, nearly all of it in the driver's native calls.
 */
record SqliteRangeReader(SqliteSession session, String table) {
  /** None of its ends is also its start, so two occurrences cannot overlap. */
  private static final byte[] SEPARATOR = {(byte) 0xff, (byte) 0xfe, 0x01, (byte) 0xfd, 0x7f};

  KeyCount count(Range range, int maxKeys) throws SQLException {
    String keys = " FROM " + table + " WHERE k >= ? AND k < ?";
    String last = "SELECT k" + keys + " ORDER BY k LIMIT 1 OFFSET " + (maxKeys - 1);
    try (ResultSet row = session.query(last, range.storedFrom(), range.storedTo())) {
      if (row.next()) {
        return new KeyCount(maxKeys, range.keyOf(row.getBytes(1)), 0);
      }
    }
    try (ResultSet row =
        session.query("SELECT count(*)" + keys, range.storedFrom(), range.storedTo())) {
      row.next();
      return new KeyCount(row.getInt(1), null, 0);
    }
  }

  /**
   * Has SQLite join the values into one. Null if that does not work: if a value is larger than its
   * share of {@code maxBytes} or holds the separator, or if the file's text is UTF-16.
   */
  @Nullable ValueBatch values(Range range, int maxKeys, int maxBytes) throws SQLException {
    KeyCount count = count(range, maxKeys);
    Key last = count.last();
    String sql =
        "SELECT count(*), CAST(group_concat(v, ?) AS BLOB) FROM %s WHERE k >= ? AND k < ? AND length(v) <= %s AND length(CAST('a' AS BLOB)) = 1"
            .formatted(table, maxBytes / maxKeys);
    byte[] end = last == null ? range.storedTo() : range.past(last, false).storedFrom();
    try (ResultSet row = session.query(sql, SEPARATOR, range.storedFrom(), end)) {
      row.next();
      byte[] joined = row.getInt(1) == count.keys() ? row.getBytes(2) : null;
      List<byte[]> values = joined == null ? List.of() : split(joined);
      return values.size() == count.keys() ? new ValueBatch(values, last) : null;
    }
  }

  private static List<byte[]> split(byte[] joined) {
    List<byte[]> values = new ArrayList<>();
    int start = 0;
    for (int at = 0; at + SEPARATOR.length <= joined.length; at++) {
      if (joined[at] == SEPARATOR[0]
          && Arrays.equals(joined, at, at + SEPARATOR.length, SEPARATOR, 0, SEPARATOR.length)) {
        values.add(Arrays.copyOfRange(joined, start, at));
        start = at + SEPARATOR.length;
      }
    }
    values.add(Arrays.copyOfRange(joined, start, joined.length));
    return values;
  }
}
