package dev.varve.benchmarks.shop;

import dev.varve.benchmarks.lab.Backend;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/**
 * A hash chain for each tenant, in SQL. SQLite has one writer, which reads the last row. On
 * PostgreSQL writers queue on the tenant's row in a table of heads.
 */
public record AuditTable(Backend backend) {
  private static final String INSERT = "INSERT INTO audit VALUES (?, ?, ?, ?, ?, ?, ?, ?)";
  private static final String ROWS =
      "SELECT seq, audit_id, event_at, payload_json, prev_audit_hash FROM audit WHERE tenant_id = ? ORDER BY seq";

  /** What follows a table's columns, so that SQLite keeps its rows in key order. */
  public String clustered() {
    return backend == Backend.SQLITE ? " WITHOUT ROWID" : "";
  }

  public boolean create(Connections.Prepared sql, List<String> tenants) throws SQLException {
    sql.update(
        "CREATE TABLE audit (tenant_id text, seq bigint, audit_id text NOT NULL, event_at bigint NOT NULL, actor_did text NOT NULL,"
            + " event_type text NOT NULL, payload_json text NOT NULL, prev_audit_hash text NOT NULL, PRIMARY KEY (tenant_id, seq))"
            + clustered());
    if (backend == Backend.POSTGRES) {
      sql.update(
          "CREATE TABLE heads (tenant_id text PRIMARY KEY, seq bigint NOT NULL, hash text NOT NULL) WITH (fillfactor = 70)");
      for (String tenant : tenants) {
        sql.update("INSERT INTO heads VALUES (?, 0, ?)", tenant, Audit.Head.EMPTY.hash());
      }
    }
    return true;
  }

  /** The tenant's head, which nobody else can move until the transaction ends. */
  public Audit.Head lock(Connections.Prepared sql, String tenant) throws SQLException {
    if (backend == Backend.SQLITE) {
      try (ResultSet last = sql.query(ROWS + " DESC LIMIT 1", tenant)) {
        return last.next() ? read(last, tenant).head() : Audit.Head.EMPTY;
      }
    }
    try (ResultSet head =
        sql.query("SELECT seq, hash FROM heads WHERE tenant_id = ? FOR UPDATE", tenant)) {
      head.next();
      return new Audit.Head(head.getLong(1), head.getString(2));
    }
  }

  /** Adds a row in one statement. The last of a transaction also moves the head. */
  public Audit.Head append(Connections.Prepared sql, Audit row, boolean last) throws SQLException {
    Audit.Head head = row.head();
    List<Object> values =
        new ArrayList<>(
            List.of(
                row.tenant(),
                row.seq(),
                row.id(),
                row.at(),
                Audit.ACTOR,
                Audit.TYPE,
                row.payload(),
                row.previous()));
    if (backend == Backend.SQLITE || !last) {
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
  public long verify(Connections.Prepared sql, String tenant) throws SQLException {
    Audit.Head head = Audit.Head.EMPTY;
    try (ResultSet rows = sql.query(ROWS, tenant)) {
      while (rows.next()) {
        head = head.followedBy(read(rows, tenant));
      }
    }
    return head.seq();
  }

  private static Audit read(ResultSet row, String tenant) throws SQLException {
    return new Audit(
        tenant,
        row.getLong(1),
        row.getString(2),
        row.getLong(3),
        row.getString(4),
        row.getString(5));
  }
}
