package dev.varve.ledger.internal;

import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Hash;
import dev.varve.error.VarveException;
import dev.varve.ledger.Verification;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Follows a chain entry by entry, and keeps the first thing that is wrong with it. */
final class ChainCheck {
  private long seen;
  private Hash lastHash = Hash.ZERO;
  private @Nullable Verification broken;

  long nextSeq() {
    return seen + 1;
  }

  boolean intact() {
    return broken == null;
  }

  void add(long seq, Bytes stored) {
    if (seq != nextSeq()) {
      fail(nextSeq(), "is missing");
      return;
    }
    try {
      StoredEntry entry = StoredEntry.decode(stored);
      if (!entry.previous().equals(lastHash)) {
        fail(
            Math.max(seen, 1),
            seen == 0
                ? "does not start the chain"
                : "does not have the hash that entry " + seq + " holds for it");
      }
      seen = seq;
      lastHash = entry.hash();
    } catch (VarveException unreadable) {
      fail(seq, "cannot be read");
    }
  }

  void end(Head head) {
    if (seen < head.size()) {
      fail(nextSeq(), "is missing");
    } else if (!lastHash.equals(head.lastHash())) {
      fail(seen, "does not have the hash that the ledger's head holds for it");
    }
  }

  void pastHead(long seq) {
    fail(seq, "lies past the ledger's head");
  }

  private void fail(long seq, String problem) {
    if (broken == null) {
      broken =
          new ChainVerdict(
              Math.min(seen, seq - 1), OptionalLong.of(seq), "entry " + seq + " " + problem);
    }
  }

  Verification result() {
    return broken != null ? broken : new ChainVerdict(seen, OptionalLong.empty(), null);
  }
}
