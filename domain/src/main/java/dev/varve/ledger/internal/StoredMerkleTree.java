package dev.varve.ledger.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.internal.MerkleHashing.LeafRange;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads a ledger's Merkle tree from one snapshot. Only subtrees of 32 leaves (a block) or more are
 * stored, under the number of the entry that completes them. Smaller subtrees are recomputed from
 * their entries, or from the leaf hashes that are kept for expired entries.
 */
public final class StoredMerkleTree {
  private static final int BLOCK_HEIGHT = 5;
  static final int BLOCK = 1 << BLOCK_HEIGHT;

  private final TenantView view;
  private final LedgerHead head;
  private final Map<Long, List<Hash>> blocks = new HashMap<>();

  public StoredMerkleTree(TenantView view, LedgerHead head) {
    this.view = view;
    this.head = head;
  }

  /**
   * The value to store for an entry that completed these subtrees; empty unless the entry is the
   * last of a block.
   */
  public static Optional<Bytes> nodes(List<Hash> ended) {
    return ended.size() > BLOCK_HEIGHT
        ? Optional.of(pack(ended.subList(BLOCK_HEIGHT, ended.size())))
        : Optional.empty();
  }

  static Bytes pack(List<Hash> hashes) {
    ByteWriter out = new ByteWriter();
    hashes.forEach(out::hash);
    return Bytes.of(out);
  }

  static List<Hash> unpack(Bytes stored) {
    ByteReader in = ByteReader.of(stored.array(), "the ledger's tree");
    List<Hash> hashes = new ArrayList<>();
    while (in.hasMore()) {
      hashes.add(in.hash());
    }
    return hashes;
  }

  /** The tree as it was with this many leaves. */
  MerkleFrontier at(long size) {
    return size == head.size()
        ? head.tree()
        : new MerkleFrontier(size, hashes(new LeafRange(0, size).perfectTrees()));
  }

  /** Whether the head's tree grew from this one. */
  boolean grewFrom(MerkleFrontier earlier) {
    List<Hash> proof = hashes(MerkleHashing.consistencyPath(earlier.size(), head.size()));
    return MerkleHashing.verifyConsistency(
        earlier.size(),
        MerkleHashing.bytes(earlier.root()),
        head.size(),
        MerkleHashing.bytes(head.tree().root()),
        proof.stream().map(MerkleHashing::bytes).toList());
  }

  /** The leaf hash of an entry, which outlives the entry's expiry. */
  public Hash leaf(long seq) {
    return fromLeaves(new LeafRange(seq - 1, seq));
  }

  /** The hash of each subtree. All the stored nodes that they need come in one round trip. */
  List<Hash> hashes(List<LeafRange> subtrees) {
    Map<LeafRange, Hash> known = new HashMap<>();
    List<LeafRange> peaks = new LeafRange(0, head.size()).perfectTrees();
    for (int i = 0; i < peaks.size(); i++) {
      known.put(peaks.get(i), head.tree().peaks().get(i));
    }
    List<LeafRange> stored =
        subtrees.stream()
            .flatMap(subtree -> subtree.perfectTrees().stream())
            .filter(tree -> tree.count() >= BLOCK && !known.containsKey(tree))
            .toList();
    List<@Nullable Bytes> values =
        view.getAll(stored.stream().map(tree -> Keyspace.treeNodes(tree.to())).toList());
    for (int i = 0; i < stored.size(); i++) {
      List<Hash> nodes = unpack(Objects.requireNonNullElse(values.get(i), Bytes.EMPTY));
      int place = Long.numberOfTrailingZeros(stored.get(i).count()) - BLOCK_HEIGHT;
      if (place >= nodes.size()) {
        throw damaged();
      }
      known.put(stored.get(i), nodes.get(place));
    }
    return subtrees.stream().map(subtree -> hash(subtree, known)).toList();
  }

  private Hash hash(LeafRange subtree, Map<LeafRange, Hash> known) {
    List<Hash> peaks = new ArrayList<>();
    for (LeafRange tree : subtree.perfectTrees()) {
      peaks.add(known.containsKey(tree) ? requireNonNull(known.get(tree)) : fromLeaves(tree));
    }
    return new MerkleFrontier(subtree.count(), peaks).root();
  }

  private Hash fromLeaves(LeafRange withinBlock) {
    long start = withinBlock.from() - withinBlock.from() % BLOCK;
    List<Hash> leaves = blocks.computeIfAbsent(start, this::block);
    MerkleFrontier tree = MerkleFrontier.EMPTY;
    for (long leaf = withinBlock.from(); leaf < withinBlock.to(); leaf++) {
      tree = tree.plus(leaves.get((int) (leaf - start)));
    }
    return tree.root();
  }

  private List<Hash> block(long start) {
    long last = Math.min(start + BLOCK, head.size());
    List<Hash> leaves = new ArrayList<>();
    if (start < head.expired()) {
      KeySpan expired = Keyspace.expiredLeaves(start + 1).through(Keyspace.expiredLeaves(last));
      for (ScanPage.Item item : view.scan(expired, false, BLOCK, Integer.MAX_VALUE).items()) {
        leaves.addAll(unpack(item.value()));
      }
    }
    KeySpan entries = Keyspace.ledger(start + leaves.size() + 1).through(Keyspace.ledger(last));
    for (ScanPage.Item item : view.scan(entries, false, BLOCK, Integer.MAX_VALUE).items()) {
      leaves.add(StoredLedgerEntry.decode(item.value()).leaf());
    }
    if (leaves.size() != last - start) {
      throw damaged();
    }
    return leaves;
  }

  static VarveException damaged() {
    return Errors.cannot(
        ErrorCode.CORRUPT,
        "use the ledger's tree",
        "it does not agree with the entries",
        "Run `varve ledger verify` to find the place");
  }
}
