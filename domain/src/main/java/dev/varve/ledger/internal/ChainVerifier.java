package dev.varve.ledger.internal;

import dev.varve.encoding.spi.Hash;
import dev.varve.error.VarveException;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.Verification;
import dev.varve.ledger.spi.VerificationResult;
import dev.varve.tenancy.internal.RetentionClass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Verifies a ledger entry by entry, from a store or a file, in bounded memory. It recomputes the
 * hash chain and the Merkle tree, and keeps the first fault that it finds.
 */
final class ChainVerifier {
  private static final Pattern EVALUATOR =
      Pattern.compile("[{,]\"evaluator_version\":\"?([\\w.-]{1,32})");
  private static final int MAX_EVALUATORS = 16;

  private final @Nullable Checkpoint checkpoint;
  private final long before;
  private final Set<String> evaluators = new TreeSet<>();
  private final EarlyExpiryCheck expiries;
  private MerkleFrontier tree;
  private @Nullable Hash startHash;
  private @Nullable Hash lastHash;
  private long expiryAt;
  private boolean rootDiffers;
  private long falseExpiryAt;
  private @Nullable String falseExpiry;
  private @Nullable Verification broken;

  /**
   * Starts with the tree that is known.
   *
   * @param before how many entries come before the first that will be given whole
   */
  ChainVerifier(MerkleFrontier tree, long before, @Nullable Checkpoint checkpoint) {
    this(tree, before, checkpoint, checkpoint == null ? null : checkpoint.origin());
  }

  /** The same, for a ledger whose origin is known even without a checkpoint. */
  ChainVerifier(
      MerkleFrontier tree, long before, @Nullable Checkpoint checkpoint, @Nullable String origin) {
    expiries = new EarlyExpiryCheck(origin, this::noteFalseExpiry);
    this.tree = tree;
    this.before = before;
    this.checkpoint = checkpoint;
    lastHash = before == 0 ? Hash.ZERO : null;
  }

  long nextSeq() {
    return tree.size() + 1;
  }

  MerkleFrontier tree() {
    return tree;
  }

  @Nullable Hash lastHash() {
    return lastHash;
  }

  /** The entry that records the expiry of all before the start; 0 if none has been seen. */
  long expiryAt() {
    return expiryAt;
  }

  boolean intact() {
    return broken == null;
  }

  /**
   * Adds an expired entry by its leaf hash, and returns the hashes of the subtrees that it
   * completes.
   */
  List<Hash> addLeaf(Hash leaf) {
    List<Hash> ended = tree.subtreesCompletedBy(leaf);
    tree = tree.plus(ended);
    if (checkpoint != null && checkpoint.size() == tree.size()) {
      rootDiffers = !Arrays.equals(checkpoint.root(), tree.root().bytes());
    }
    return ended;
  }

  /**
   * Adds a full entry, and returns the hashes of the subtrees that it completes; none if the entry
   * is out of order or unreadable.
   */
  List<Hash> add(long seq, Supplier<StoredLedgerEntry> reader) {
    if (seq != nextSeq()) {
      fail(nextSeq(), "is missing or out of order");
      return List.of();
    }
    try {
      StoredLedgerEntry entry = reader.get();
      if (lastHash != null && !entry.previous().equals(lastHash)) {
        fail(
            Math.max(seq - 1, 1),
            seq == 1
                ? "does not start the chain"
                : "does not have the hash that entry " + seq + " holds for it");
      }
      startHash = startHash == null ? entry.previous() : startHash;
      read(entry.toEntry(seq));
      lastHash = entry.hash();
      return addLeaf(entry.leaf());
    } catch (VarveException unreadable) {
      fail(seq, "cannot be read");
      return List.of();
    }
  }

  /** Only notes the fault: an edited entry can cause it, and a hash then finds that entry. */
  private void noteFalseExpiry(long seq, String problem) {
    if (falseExpiry == null) {
      falseExpiryAt = seq;
      falseExpiry = problem;
    }
  }

  /** Takes the retention class, or null for none, that is in force after the last entry. */
  void requireRetention(@Nullable RetentionClass retention) {
    expiries.requireClass(retention);
  }

  private void read(LedgerEntry entry) {
    expiries.take(entry);
    if (LedgerExpiryPayload.in(entry)
        .equals(Optional.of(new LedgerExpiryPayload(before, String.valueOf(startHash))))) {
      expiryAt = entry.seq();
    }
    if (entry.eventType().contains("VERDICT") && evaluators.size() < MAX_EVALUATORS) {
      Matcher version = EVALUATOR.matcher(entry.payloadJson());
      if (version.find()) {
        evaluators.add(version.group(1));
      }
    }
  }

  /** Fails unless an entry has recorded the expiry of those before the start. */
  void requireExpiry(long firstWanted) {
    if (before >= firstWanted && expiryAt == 0) {
      report(
          firstWanted,
          "no entry records the expiry of "
              + entries(firstWanted, before)
              + ", which the ledger lacks");
    }
  }

  void fail(long seq, String problem) {
    report(seq, "entry " + seq + " " + problem);
  }

  void report(long seq, String problem) {
    if (broken == null) {
      long sound = Math.max(0, Math.min(tree.size(), seq - 1) - before);
      broken = new VerificationResult(sound, expired(), OptionalLong.of(seq), problem, List.of());
    }
  }

  static String entries(long first, long last) {
    return first == last ? "entry " + first : "entries " + first + " to " + last;
  }

  private long expired() {
    return expiryAt == 0 ? 0 : before;
  }

  Verification result(List<String> warnings) {
    if (checkpoint != null && checkpoint.size() > tree.size()) {
      fail(nextSeq(), "is missing: the checkpoint covers " + checkpoint.size() + " entries");
    }
    if (broken != null) {
      return broken;
    }
    if (checkpoint != null && rootDiffers) {
      return VerificationResult.broken(
          "the checkpoint was signed over something other than " + entries(1, checkpoint.size()));
    }
    if (falseExpiry != null) {
      fail(falseExpiryAt, falseExpiry);
      return Objects.requireNonNull(broken);
    }
    List<String> all = new ArrayList<>(warnings);
    if (checkpoint != null && checkpoint.size() < tree.size()) {
      all.add("The checkpoint does not cover " + entries(checkpoint.size() + 1, tree.size()) + ".");
    }
    if (evaluators.size() > 1) {
      all.add("Verdicts were given by evaluator versions " + String.join(", ", evaluators) + ".");
    }
    return new VerificationResult(tree.size() - before, expired(), OptionalLong.empty(), null, all);
  }
}
