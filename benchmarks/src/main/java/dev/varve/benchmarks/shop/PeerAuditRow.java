package dev.varve.benchmarks.shop;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.benchmarks.lab.ResultChecks;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;

/**
 * One row of the hash-chained audit trail that Varve's peers keep in a benchmark, with the fields
 * and the hash of Varve's ledger entry.
 */
public record PeerAuditRow(
    String tenant, long seq, String id, long at, String payload, String previous) {
  static final String ACTOR = "did:varve:benchmark";
  static final String TYPE = "ROWS_WRITTEN";

  /** The end of a chain. */
  public record AuditHead(long seq, String hash) {
    public static final AuditHead EMPTY = new AuditHead(0, "0".repeat(64));

    public PeerAuditRow next(String tenant, String payload) {
      long now = System.currentTimeMillis();
      String id =
          Long.toString(now, 32)
              + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
      return new PeerAuditRow(tenant, seq + 1, id, now / 1_000, payload, hash);
    }

    /** The head after this row, which must follow. */
    AuditHead followedBy(PeerAuditRow row) {
      ResultChecks.equal(
          this, new AuditHead(row.seq - 1, row.previous), "the link before an audit row");
      return row.head();
    }
  }

  static String payloadOf(ShopOrder order) {
    return payloadOf("orders", order.id(), order.toJson());
  }

  /** The payload that records a write of this row. */
  public static String payloadOf(String table, long key, String json) {
    return "{\"tables\":[{\"deleted\":[],\"generation\":1,\"put\":[{\"hash\":\""
        + sha256(json)
        + "\",\"key\":[\""
        + key
        + "\"]}],\"table\":\""
        + table
        + "\"}]}";
  }

  public AuditHead head() {
    return new AuditHead(
        seq, sha256(String.join("\u001f", id, tenant, Long.toString(at), ACTOR, TYPE, payload)));
  }

  public static String sha256(String text) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
