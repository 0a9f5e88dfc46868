package dev.varve.ledger.internal;

import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Hash;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Errors;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.Verification;
import dev.varve.ledger.internal.Merkle.Leaves;
import dev.varve.paging.internal.PageSize;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Span;
import dev.varve.tenancy.internal.TenantView;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Verifies a ledger in its store: the hash chain, the stored Merkle nodes, the head, and the leaf
 * hashes of expired entries. Entries up to a given head never change, so they can be read over many
 * snapshots.
 */
final class StoredCheck {
  /**
   * The entries and tree nodes read from one snapshot, and the last entry that had expired in it.
   */
  private record Read(long expired, Found found, Map<Long, Bytes> nodes) {}

  private final TenantHandle tenant;
  private final Head head;
  private final ChainCheck check;
  private @Nullable Leaves suspect;

  private StoredCheck(TenantHandle tenant, Head head, @Nullable Checkpoint checkpoint) {
    this.tenant = tenant;
    this.head = head;
    check = new ChainCheck(Frontier.EMPTY, head.expired(), checkpoint);
  }

  static Verification run(TenantHandle tenant, @Nullable Checkpoint checkpoint) {
    while (true) {
      Bytes stored = tenant.read(Head::stored);
      Head head;
      try {
        head = Head.decode(stored);
      } catch (VarveException damaged) {
        return ChainVerdict.broken("the ledger's head cannot be read");
      }
      String origin = head.origin(tenant.name());
      if (checkpoint != null && !checkpoint.origin().equals(origin)) {
        return ChainVerdict.broken(
            "the checkpoint is that of another ledger, " + Errors.quote(checkpoint.origin()));
      }
      StoredCheck attempt = new StoredCheck(tenant, head, checkpoint);
      if (attempt.follow()) {
        return attempt.end();
      }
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
      Read read = tenant.read(view -> read(view, first, expired));
      if (!expired && read.expired() >= first) {
        return false;
      }
      for (Found.Item item : read.found().items()) {
        long seq = Keyspace.seqIn(item.slot());
        if (expired) {
          addLeaves(seq, item.value(), read);
        } else {
          compare(check.add(seq, () -> StoredEntry.decode(item.value())), read);
        }
      }
      if (check.nextSeq() == first) {
        check.fail(first, expired ? "has expired, and its leaf hash is missing" : "is missing");
      }
    }
    return true;
  }

  private Read read(TenantView view, long first, boolean expired) {
    Span span =
        expired
            ? Keyspace.expiredLeaves(first).through(Keyspace.expiredLeaves(head.expired()))
            : Keyspace.ledger(first).through(Keyspace.ledger(head.size()));
    Found found = view.scan(span, false, PageSize.MAX, PageSize.BYTES);
    long last = first + (long) PageSize.MAX * (expired ? StoredTree.BLOCK : 1);
    Span ends = Keyspace.treeNodes(first).through(Keyspace.treeNodes(last));
    Map<Long, Bytes> nodes = new HashMap<>();
    for (Found.Item item : view.scan(ends, false, PageSize.MAX + 1, Integer.MAX_VALUE).items()) {
      nodes.put(Keyspace.seqIn(item.slot()), item.value());
    }
    return new Read(Head.read(view).expired(), found, nodes);
  }

  private void addLeaves(long seq, Bytes stored, Read read) {
    if (seq != check.nextSeq() || stored.length() % Hash.LENGTH != 0) {
      check.fail(check.nextSeq(), "has expired, and its leaf hash is missing");
    } else {
      StoredTree.unpack(stored).forEach(leaf -> compare(check.addLeaf(leaf), read));
    }
  }

  /**
   * Only notes a wrong node, which identifies a whole block: the hash chain may still find the
   * exact entry.
   */
  private void compare(List<Hash> ended, Read read) {
    long seq = check.tree().size();
    Optional<Bytes> nodes = StoredTree.nodes(ended);
    if (suspect == null && nodes.isPresent() && !nodes.get().equals(read.nodes().get(seq))) {
      suspect = new Leaves(seq - StoredTree.BLOCK, seq);
    }
  }

  private Verification end() {
    if (!head.lastHash().equals(check.lastHash())) {
      check.fail(head.size(), "does not have the hash that the ledger's head holds for it");
    }
    List<Leaves> peaks = new Leaves(0, head.size()).perfectTrees();
    for (int i = 0; i < peaks.size() && check.intact() && suspect == null; i++) {
      if (!check.tree().peaks().get(i).equals(head.tree().peaks().get(i))) {
        suspect = peaks.get(i);
      }
    }
    if (suspect != null) {
      check.report(
          suspect.from() + 1,
          "the tree holds another hash for "
              + ChainCheck.entries(suspect.from() + 1, suspect.to()));
    }
    check.requireExpiry(1);
    tenant
        .read(StoredCheck::entryPastHead)
        .ifPresent(seq -> check.fail(seq, "lies past the ledger's head"));
    return check.result(List.of());
  }

  private static OptionalLong entryPastHead(TenantView view) {
    Span past = Keyspace.Family.LEDGER.all().after(Keyspace.ledger(Head.read(view).size()).key());
    return view.scan(past, false, 1, 1).items().stream()
        .mapToLong(item -> Keyspace.seqIn(item.slot()))
        .findFirst();
  }
}
