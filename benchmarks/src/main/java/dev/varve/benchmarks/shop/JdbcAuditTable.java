package dev.varve.benchmarks.shop;

import dev.varve.benchmarks.lab.BenchmarkBackend;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/**
 * The JDBC peer's audit trail: a hash chain for each tenant, in a SQL table. SQLite has one writer,
 * which reads the last row. On PostgreSQL writers queue on the tenant's row in a table of heads.
 */
public record JdbcAuditTable(BenchmarkBackend backend) {
  private static final String INSERT = "INSERT INTO audit VALUES (?, ?, ?, ?, ?, ?, ?, ?)";
  private static final String ROWS =
      "SELECT seq, audit_id, event_at, payload_json, prev_audit_hash FROM audit WHERE tenant_id = ? ORDER BY seq";

  /** What follows a table's columns, so that SQLite keeps its rows in key order. */
  public String clustered() {
    return backend == BenchmarkBackend.SQLITE ? " WITHOUT ROWID" : "";
  }

  public boolean create(JdbcConnectionPool.Prepared sql, List<String> tenants) throws SQLException {
    sql.update(
        "CREATE TABLE audit (tenant_id text, seq bigint, audit_id text NOT NULL, event_at bigint NOT NULL, actor_did text NOT NULL,"
            + " event_type text NOT NULL, payload_json text NOT NULL, prev_audit_hash text NOT NULL, PRIMARY KEY (tenant_id, seq))"
            + clustered());
    if (backend == BenchmarkBackend.POSTGRES) {
      sql.update(
          "CREATE TABLE heads (tenant_id text PRIMARY KEY, seq bigint NOT NULL, hash text NOT NULL) WITH (fillfactor = 70)");
      for (String tenant : tenants) {
        sql.update(
            "INSERT INTO heads VALUES (?, 0, ?)", tenant, PeerAuditRow.AuditHead.EMPTY.hash());
      }
    }
    return true;
  }

  /** The tenant's head, which nobody else can move until the transaction ends. */
  public PeerAuditRow.AuditHead lock(JdbcConnectionPool.Prepared sql, String tenant)
      throws SQLException {
    if (backend == BenchmarkBackend.SQLITE) {
      try (ResultSet last = sql.query(ROWS + " DESC LIMIT 1", tenant)) {
        return last.next() ? read(last, tenant).head() : PeerAuditRow.AuditHead.EMPTY;
      }
    }
    try (ResultSet head =
        sql.query("SELECT seq, hash FROM heads WHERE tenant_id = ? FOR UPDATE", tenant)) {
      head.next();
      return new PeerAuditRow.AuditHead(head.getLong(1), head.getString(2));
    }
  }

  /** Adds a row in one statement. The last of a transaction also moves the head. */
  public PeerAuditRow.AuditHead append(
      JdbcConnectionPool.Prepared sql, PeerAuditRow row, boolean last) throws SQLException {
    PeerAuditRow.AuditHead head = row.head();
    List<Object> values =
        new ArrayList<>(
            List.of(
                row.tenant(),
                row.seq(),
                row.id(),
                row.at(),
                PeerAuditRow.ACTOR,
                PeerAuditRow.TYPE,
                row.payload(),
                row.previous()));
    if (backend == BenchmarkBackend.SQLITE || !last) {
      sql.update(INSERT, values.toArray());
    } else {
      values.addAll(List.of(head.seq(), head.hash(), row.tenant()));
      sql.update(
          "WITH added AS (" + INSERT + ") UPDATE heads SET seq = ?, hash = ? WHERE tenant_id = ?",
          values.toArray());
    }
    return head;
  }

  /** Follows the tenant's chain, and gives its length. */
  public long verify(JdbcConnectionPool.Prepared sql, String tenant) throws SQLException {
    PeerAuditRow.AuditHead head = PeerAuditRow.AuditHead.EMPTY;
    try (ResultSet rows = sql.query(ROWS, tenant)) {
      while (rows.next()) {
        head = head.followedBy(read(rows, tenant));
      }
    }
    return head.seq();
  }

  private static PeerAuditRow read(ResultSet row, String tenant) throws SQLException {
    return new PeerAuditRow(
        tenant,
        row.getLong(1),
        row.getString(2),
        row.getLong(3),
        row.getString(4),
        row.getString(5));
  }
}
