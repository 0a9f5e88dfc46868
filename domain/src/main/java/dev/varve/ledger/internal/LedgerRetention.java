package dev.varve.ledger.internal;

import dev.varve.encoding.spi.Hash;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.ledger.EventType;
import dev.varve.ledger.LedgerEntry;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.WritableTenantView;
import dev.varve.tenancy.internal.RetentionClass;
import dev.varve.tenancy.internal.TenantSettings;
import dev.varve.tenancy.spi.TenantSetting;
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
final class LedgerRetention {
  private static final int BATCH_ENTRIES = 4_096;
  private static final int BATCH_BYTES = 4 * VarveLimits.MIB;

  /**
   * The entries after entry {@code after} that are old enough to remove, and the tree up to their
   * end.
   */
  private record ExpiryBatch(
      long after,
      List<Hash> leaves,
      Hash lastHash,
      RetentionClass retention,
      MerkleFrontier tree,
      ExpiredChange newestChange) {}

  private LedgerRetention() {}

  /** Returns how many entries it removed. */
  static long expire(LedgerAccess tenant) {
    Instant now = tenant.time().now();
    long removed = 0;
    while (true) {
      Optional<ExpiryBatch> due = tenant.read(view -> due(view, now));
      if (due.isEmpty()) {
        return removed;
      }
      removed += tenant.updateLedger(commit -> remove(commit, due.get()));
    }
  }

  private static Optional<ExpiryBatch> due(TenantView view, Instant now) {
    LedgerHead head = LedgerHead.read(view);
    RetentionClass retention = retention(view);
    if (retention == null) {
      return Optional.empty();
    }
    long oldestKept = now.minus(retention.kept()).getEpochSecond();
    KeySpan remaining = Keyspace.ledger(head.expired() + 1).through(Keyspace.ledger(head.size()));
    List<StoredLedgerEntry> entries = new ArrayList<>();
    ExpiredChange newestChange = head.expiredChange();
    for (ScanPage.Item item : view.scan(remaining, false, BATCH_ENTRIES, BATCH_BYTES).items()) {
      StoredLedgerEntry entry = StoredLedgerEntry.decode(item.value());
      LedgerEntry read = entry.toEntry(Keyspace.seqIn(item.typedKey()));
      if (read.eventAt() >= oldestKept) {
        break;
      }
      entries.add(entry);
      newestChange = newestChange.after(read);
    }
    if (entries.isEmpty()) {
      return Optional.empty();
    }
    List<Hash> leaves = entries.stream().map(StoredLedgerEntry::leaf).toList();
    StoredMerkleTree stored = new StoredMerkleTree(view, head);
    MerkleFrontier tree = stored.at(head.expired());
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
    return Optional.of(
        new ExpiryBatch(head.expired(), leaves, lastHash, retention, tree, newestChange));
  }

  private static long remove(LedgerUpdate commit, ExpiryBatch batch) {
    WritableTenantView keys = commit.keys();
    if (commit.head().expired() != batch.after() || retention(keys) != batch.retention()) {
      return 0;
    }
    long through = batch.after() + batch.leaves().size();
    // Since they were read, a failover or a restore may have put other entries in their place.
    if (commit.head().size() < through
        || !new StoredMerkleTree(keys, commit.head()).grewFrom(batch.tree())) {
      return 0;
    }
    // No key spans two blocks, so a proof finds a block's leaves with one scan.
    for (long from = batch.after(), to; from < through; from = to) {
      to = Math.min(through, from - from % StoredMerkleTree.BLOCK + StoredMerkleTree.BLOCK);
      List<Hash> leaves =
          batch.leaves().subList((int) (from - batch.after()), (int) (to - batch.after()));
      keys.append(Keyspace.expiredLeaves(from + 1), StoredMerkleTree.pack(leaves).array());
    }
    keys.expire(Keyspace.ledger(batch.after() + 1).through(Keyspace.ledger(through)));
    commit.head(commit.head().expiredThrough(through).withExpiredChange(batch.newestChange()));
    commit.record(
        EventType.LEDGER_EXPIRED,
        new LedgerExpiryPayload(through, batch.lastHash().toString())
            .payload(batch.after() + 1, batch.retention()));
    return batch.leaves().size();
  }

  private static @Nullable RetentionClass retention(TenantView view) {
    return TenantSettings.read(view).find(TenantSetting.RETENTION_CLASS).orElse(null);
  }
}
