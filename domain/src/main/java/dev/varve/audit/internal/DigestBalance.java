package dev.varve.audit.internal;

import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.records.internal.KeyDigestSet;
import java.util.function.Consumer;

/**
 * The digests that the ledger expects and that nothing has accounted for yet, within one range of
 * their shortened forms. When it holds too many, it gives the upper half of its range away.
 */
final class DigestBalance {
  private final long secret;
  private final int limit;
  private final Consumer<DigestBalance> otherPasses;
  private final long low;
  private long high;
  private final KeyDigestSet expected = new KeyDigestSet();

  /** Rows that were replaced while not expected: the entries that wrote them have expired. */
  private final KeyDigestSet replaced = new KeyDigestSet();

  DigestBalance(long secret, int limit, Consumer<DigestBalance> otherPasses) {
    this(secret, limit, otherPasses, 0, Long.MAX_VALUE);
  }

  private DigestBalance(
      long secret, int limit, Consumer<DigestBalance> otherPasses, long low, long high) {
    this.secret = secret;
    this.limit = limit;
    this.otherPasses = otherPasses;
    this.low = low;
    this.high = high;
  }

  /** The shortened form of a row's digest. */
  long ofRow(String table, String digest) {
    return KeyDigestSet.digest(table, Bytes.of(new ByteWriter().fixed(secret).text(digest)));
  }

  /** The shortened form of a version's digest, which is expected apart from its row's. */
  long ofVersion(String table, String digest) {
    return ofRow(table, "version " + digest);
  }

  boolean covers(long digest) {
    return digest >= low && digest <= high;
  }

  /** Whether this is the first pass, whose range once held everything. */
  boolean isFirst() {
    return low == 0;
  }

  void expect(long digest) {
    if (covers(digest)) {
      expected.add(digest);
    }
  }

  void replace(long digest) {
    if (covers(digest) && !expected.remove(digest)) {
      replaced.add(digest);
    }
  }

  /** Accounts for a digest, and tells whether it was expected. */
  boolean settle(long digest) {
    return expected.remove(digest);
  }

  boolean wasReplaced(long digest) {
    return replaced.contains(digest);
  }

  boolean isSettled() {
    return expected.size() == 0;
  }

  void shrinkIfFull() {
    while (expected.size() + replaced.size() > limit) {
      long middle = low + (high - low) / 2;
      otherPasses.accept(new DigestBalance(secret, limit, otherPasses, middle + 1, high));
      high = middle;
      expected.removeAbove(middle);
      replaced.removeAbove(middle);
    }
  }
}
