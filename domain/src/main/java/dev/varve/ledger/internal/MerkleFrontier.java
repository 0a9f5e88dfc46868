package dev.varve.ledger.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Hash;
import java.util.ArrayList;
import java.util.List;

/**
 * The right edge of a Merkle tree: just enough hashes to append a leaf and to compute the root.
 *
 * @param peaks the hashes of its perfect subtrees, from the left: one for each bit set in its size.
 *     For example, 6 leaves give a subtree of 4 and a subtree of 2.
 */
public record MerkleFrontier(long size, List<Hash> peaks) {
  static final MerkleFrontier EMPTY = new MerkleFrontier(0, List.of());

  /**
   * The hashes of the perfect subtrees that one more leaf would complete, by height, starting with
   * the leaf itself.
   */
  public List<Hash> subtreesCompletedBy(Hash leaf) {
    int height = Long.numberOfTrailingZeros(size + 1);
    List<Hash> ended = new ArrayList<>(height + 1);
    ended.add(leaf);
    for (int below = 0; below < height; below++) {
      ended.add(MerkleHashing.node(peaks.get(peaks.size() - 1 - below), ended.get(below)));
    }
    return ended;
  }

  /**
   * The tree with one more leaf, given the result of {@link #subtreesCompletedBy} for that leaf.
   */
  public MerkleFrontier plus(List<Hash> ended) {
    int kept = peaks.size() - (ended.size() - 1);
    List<Hash> next = new ArrayList<>(kept + 1);
    next.addAll(peaks.subList(0, kept));
    next.add(ended.get(ended.size() - 1));
    return new MerkleFrontier(size + 1, next);
  }

  MerkleFrontier plus(Hash leaf) {
    return plus(subtreesCompletedBy(leaf));
  }

  /** The hash of a tree that is not empty. */
  Hash root() {
    Hash root = peaks.get(peaks.size() - 1);
    for (int i = peaks.size() - 2; i >= 0; i--) {
      root = MerkleHashing.node(peaks.get(i), root);
    }
    return root;
  }

  static MerkleFrontier read(ByteReader in) {
    long size = in.count();
    List<Hash> peaks = new ArrayList<>(Long.bitCount(size));
    while (peaks.size() < Long.bitCount(size)) {
      peaks.add(in.hash());
    }
    return new MerkleFrontier(size, peaks);
  }

  ByteWriter write(ByteWriter out) {
    out.count(size);
    peaks.forEach(out::hash);
    return out;
  }
}
