package dev.varve.ledger.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.Verification;
import dev.varve.ledger.internal.MerkleHashing.LeafRange;
import dev.varve.ledger.spi.VerificationResult;
import dev.varve.paging.spi.PageSize;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import dev.varve.tenancy.internal.TenantSettings;
import dev.varve.tenancy.spi.TenantSetting;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Verifies a ledger in its store: the hash chain, the stored Merkle nodes, the head, and the leaf
 * hashes of expired entries. Entries up to a given head never change, so they can be read over many
 * snapshots.
 */
final class StoredLedgerVerifier {
  /**
   * The entries and tree nodes read from one snapshot, and the last entry that had expired in it.
   */
  private record SnapshotPage(long expired, ScanPage page, Map<Long, Bytes> nodes) {}

  private final LedgerAccess tenant;
  private final LedgerHead head;
  private final ChainVerifier check;
  private @Nullable LeafRange suspect;

  private StoredLedgerVerifier(
      LedgerAccess tenant, LedgerHead head, @Nullable Checkpoint checkpoint) {
    this.tenant = tenant;
    this.head = head;
    check =
        new ChainVerifier(
            MerkleFrontier.EMPTY, head.expired(), checkpoint, head.origin(tenant.name()));
  }

  static Verification run(LedgerAccess tenant, @Nullable Checkpoint checkpoint) {
    while (true) {
      List<@Nullable Bytes> stored =
          tenant.read(view -> Arrays.asList(LedgerHead.stored(view), view.get(Keyspace.SETTINGS)));
      LedgerHead head;
      try {
        head = LedgerHead.decode(Objects.requireNonNull(stored.get(0)));
      } catch (VarveException damaged) {
        return VerificationResult.broken("the ledger's head cannot be read");
      }
      String origin = head.origin(tenant.name());
      if (checkpoint != null && !checkpoint.origin().equals(origin)) {
        return VerificationResult.broken(
            "the checkpoint is that of another ledger, " + Errors.quote(checkpoint.origin()));
      }
      StoredLedgerVerifier attempt = new StoredLedgerVerifier(tenant, head, checkpoint);
      if (attempt.follow()) {
        attempt.requireRetention(stored.get(1));
        return attempt.end();
      }
    }
  }

  private void requireRetention(@Nullable Bytes settings) {
    try {
      check.requireRetention(
          TenantSettings.decode(settings).find(TenantSetting.RETENTION_CLASS).orElse(null));
    } catch (VarveException damaged) {
      // Damaged settings say nothing about the ledger. The store check reports them.
    }
  }

  /**
   * Reads up to the head or the first fault. Returns false if a concurrent expiry removed entries
   * that were still to be read.
   */
  private boolean follow() {
    while (check.intact() && check.nextSeq() <= head.size()) {
      long first = check.nextSeq();
      boolean expired = first <= head.expired();
      SnapshotPage snapshotPage = tenant.read(view -> snapshotPage(view, first, expired));
      if (!expired && snapshotPage.expired() >= first) {
        return false;
      }
      for (ScanPage.Item item : snapshotPage.page().items()) {
        long seq = Keyspace.seqIn(item.typedKey());
        if (expired) {
          addLeaves(seq, item.value(), snapshotPage);
        } else {
          compare(check.add(seq, () -> StoredLedgerEntry.decode(item.value())), snapshotPage);
        }
      }
      if (check.nextSeq() == first) {
        check.fail(first, expired ? "has expired, and its leaf hash is missing" : "is missing");
      }
    }
    return true;
  }

  private SnapshotPage snapshotPage(TenantView view, long first, boolean expired) {
    KeySpan span =
        expired
            ? Keyspace.expiredLeaves(first).through(Keyspace.expiredLeaves(head.expired()))
            : Keyspace.ledger(first).through(Keyspace.ledger(head.size()));
    ScanPage page = view.scan(span, false, PageSize.MAX, PageSize.BYTES);
    long last = first + (long) PageSize.MAX * (expired ? StoredMerkleTree.BLOCK : 1);
    KeySpan ends = Keyspace.treeNodes(first).through(Keyspace.treeNodes(last));
    Map<Long, Bytes> nodes = new HashMap<>();
    for (ScanPage.Item item : view.scan(ends, false, PageSize.MAX + 1, Integer.MAX_VALUE).items()) {
      nodes.put(Keyspace.seqIn(item.typedKey()), item.value());
    }
    return new SnapshotPage(LedgerHead.read(view).expired(), page, nodes);
  }

  private void addLeaves(long seq, Bytes stored, SnapshotPage snapshotPage) {
    if (seq != check.nextSeq() || stored.length() % Hash.LENGTH != 0) {
      check.fail(check.nextSeq(), "has expired, and its leaf hash is missing");
    } else {
      StoredMerkleTree.unpack(stored).forEach(leaf -> compare(check.addLeaf(leaf), snapshotPage));
    }
  }

  /**
   * Only notes a wrong node, which identifies a whole block: the hash chain may still find the
   * exact entry.
   */
  private void compare(List<Hash> ended, SnapshotPage snapshotPage) {
    long seq = check.tree().size();
    Optional<Bytes> nodes = StoredMerkleTree.nodes(ended);
    if (suspect == null
        && nodes.isPresent()
        && !nodes.get().equals(snapshotPage.nodes().get(seq))) {
      suspect = new LeafRange(seq - StoredMerkleTree.BLOCK, seq);
    }
  }

  private Verification end() {
    if (!head.lastHash().equals(check.lastHash())) {
      check.fail(head.size(), "does not have the hash that the ledger's head holds for it");
    }
    List<LeafRange> peaks = new LeafRange(0, head.size()).perfectTrees();
    for (int i = 0; i < peaks.size() && check.intact() && suspect == null; i++) {
      if (!check.tree().peaks().get(i).equals(head.tree().peaks().get(i))) {
        suspect = peaks.get(i);
      }
    }
    if (suspect != null) {
      check.report(
          suspect.from() + 1,
          "the tree holds another hash for "
              + ChainVerifier.entries(suspect.from() + 1, suspect.to()));
    }
    check.requireExpiry(1);
    tenant
        .read(StoredLedgerVerifier::entryPastHead)
        .ifPresent(seq -> check.fail(seq, "lies past the ledger's head"));
    return check.result(List.of());
  }

  private static OptionalLong entryPastHead(TenantView view) {
    KeySpan past =
        Keyspace.Family.LEDGER.all().after(Keyspace.ledger(LedgerHead.read(view).size()).key());
    return view.scan(past, false, 1, 1).items().stream()
        .mapToLong(item -> Keyspace.seqIn(item.typedKey()))
        .findFirst();
  }
}
