package dev.varve.benchmarks.shop;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.benchmarks.lab.Checks;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;

/** A peer's audit row, with the fields and the hash of Varve's ledger entry. */
public record Audit(String tenant, long seq, String id, long at, String payload, String previous) {
  static final String ACTOR = "did:varve:benchmark";
  static final String TYPE = "ROWS_WRITTEN";

  /** The end of a chain. */
  public record Head(long seq, String hash) {
    public static final Head EMPTY = new Head(0, "0".repeat(64));

    public Audit next(String tenant, String payload) {
      long now = System.currentTimeMillis();
      String id =
          Long.toString(now, 32)
              + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
      return new Audit(tenant, seq + 1, id, now / 1_000, payload, hash);
    }

    /** The head after this row, which must follow. */
    Head followedBy(Audit row) {
      Checks.equal(this, new Head(row.seq - 1, row.previous), "the link before an audit row");
      return row.head();
    }
  }

  static String payloadOf(Order order) {
    return "{\"tables\":[{\"deleted\":[],\"generation\":1,\"put\":[{\"hash\":\""
        + sha256(order.toJson())
        + "\",\"key\":[\""
        + order.id()
        + "\"]}],\"table\":\"orders\"}]}";
  }

  public Head head() {
    return new Head(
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
