package dev.varve.adapters.sqlite.internal.inspect;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A cache of one connection's most recently used prepared statements. SQLite prepares a statement
 * again by itself when the schema has changed, and closing the connection closes them all.
 */
final class PreparedStatementCache {
  private final Connection connection;
  private final int capacity;
  private final Map<String, PreparedStatement> idle = new LinkedHashMap<>();

  PreparedStatementCache(Connection connection, int most) {
    this.connection = connection;
    this.capacity = most;
  }

  /** Returns a cached or new statement, which the caller must give back or close. */
  PreparedStatement take(String sql) throws SQLException {
    PreparedStatement kept = idle.remove(sql);
    return kept != null ? kept : connection.prepareStatement(sql);
  }

  void giveBack(String sql, PreparedStatement statement) throws SQLException {
    statement.clearParameters();
    if (idle.putIfAbsent(sql, statement) != null) {
      statement.close();
    } else if (idle.size() > capacity) {
      take(idle.keySet().iterator().next()).close();
    }
  }
}
