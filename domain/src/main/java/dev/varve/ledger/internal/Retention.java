package dev.varve.ledger.internal;

import dev.varve.encoding.internal.Hash;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.Limits;
import dev.varve.ledger.EventType;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.RetentionClass;
import dev.varve.tenancy.internal.Setting;
import dev.varve.tenancy.internal.Span;
import dev.varve.tenancy.internal.TenantSettings;
import dev.varve.tenancy.internal.TenantView;
import dev.varve.tenancy.internal.TenantWrite;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Removes the ledger entries that are older than the tenant's retention class allows, oldest first,
 * in batches that each record a ledger entry. A batch is verified against the Merkle tree before
 * removal, and its leaf hashes are kept, so expiry destroys no evidence of tampering.
 */
final class Retention {
  private static final int BATCH_ENTRIES = 4_096;
  private static final int BATCH_BYTES = 4 * Limits.MIB;

  /** The entries after entry {@code after} that are old enough to remove. */
  private record Due(long after, List<Hash> leaves, Hash lastHash, RetentionClass retention) {}

  private Retention() {}

  /** Returns how many entries it removed. */
  static long expire(TenantHandle tenant) {
    Instant now = tenant.time().now();
    long removed = 0;
    while (true) {
      Optional<Due> due = tenant.read(view -> due(view, now));
      if (due.isEmpty()) {
        return removed;
      }
      removed += tenant.commit(commit -> remove(commit, due.get()));
    }
  }

  private static Optional<Due> due(TenantView view, Instant now) {
    Head head = Head.read(view);
    RetentionClass retention = retention(view);
    if (retention == null) {
      return Optional.empty();
    }
    long oldestKept = now.minus(retention.kept()).getEpochSecond();
    Span remaining = Keyspace.ledger(head.expired() + 1).through(Keyspace.ledger(head.size()));
    List<StoredEntry> entries = new ArrayList<>();
    for (Found.Item item : view.scan(remaining, false, BATCH_ENTRIES, BATCH_BYTES).items()) {
      StoredEntry entry = StoredEntry.decode(item.value());
      if (entry.toEntry(Keyspace.seqIn(item.slot())).eventAt() >= oldestKept) {
        break;
      }
      entries.add(entry);
    }
    if (entries.isEmpty()) {
      return Optional.empty();
    }
    List<Hash> leaves = entries.stream().map(StoredEntry::leaf).toList();
    StoredTree stored = new StoredTree(view, head);
    Frontier tree = stored.at(head.expired());
    Hash lastHash = entries.get(0).previous();
    boolean chained = true;
    for (int i = 0; i < entries.size(); i++) {
      chained &= entries.get(i).previous().equals(lastHash);
      lastHash = entries.get(i).hash();
      tree = tree.plus(leaves.get(i));
    }
    if (!chained || !stored.grewFrom(tree)) {
      throw Errors.cannot(
          ErrorCode.CORRUPT,
          "expire ledger entries",
          "they are not those that were written, and removing them would hide that",
          "Run `varve ledger verify` to find the place");
    }
    return Optional.of(new Due(head.expired(), leaves, lastHash, retention));
  }

  private static long remove(Commit commit, Due due) {
    TenantWrite keys = commit.keys();
    if (commit.head().expired() != due.after() || retention(keys) != due.retention()) {
      return 0;
    }
    long through = due.after() + due.leaves().size();
    // No key spans two blocks, so a proof finds a block's leaves with one scan.
    for (long from = due.after(), to; from < through; from = to) {
      to = Math.min(through, from - from % StoredTree.BLOCK + StoredTree.BLOCK);
      List<Hash> leaves =
          due.leaves().subList((int) (from - due.after()), (int) (to - due.after()));
      keys.append(Keyspace.expiredLeaves(from + 1), StoredTree.pack(leaves).array());
    }
    keys.expire(Keyspace.ledger(due.after() + 1).through(Keyspace.ledger(through)));
    commit.head(commit.head().expiredThrough(through));
    commit.record(
        EventType.LEDGER_EXPIRED,
        new Expiry(through, due.lastHash().toString()).payload(due.after() + 1, due.retention()));
    return due.leaves().size();
  }

  private static @Nullable RetentionClass retention(TenantView view) {
    return TenantSettings.read(view).find(Setting.RETENTION_CLASS).orElse(null);
  }
}
