package dev.varve.ledger.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Deque;
import java.util.List;

/** The hashes and proofs of RFC 9162, section 2.1. Leaves are counted from 0. */
public final class MerkleHashing {
  /** The leaves from {@code from} up to, but not including, {@code to}. */
  record LeafRange(long from, long to) {
    long count() {
      return to - from;
    }

    /** Where the tree of two or more leaves divides. */
    private long middle() {
      return from + Long.highestOneBit(count() - 1);
    }

    /** The perfect trees that make up this one, from the left. */
    List<LeafRange> perfectTrees() {
      List<LeafRange> trees = new ArrayList<>();
      for (long at = from; at < to; at += Long.highestOneBit(to - at)) {
        trees.add(new LeafRange(at, at + Long.highestOneBit(to - at)));
      }
      return trees;
    }
  }

  private static final byte[] LEAF = {0};
  private static final byte[] NODE = {1};

  private MerkleHashing() {}

  static Hash leaf(byte[] entry) {
    return Hash.of(LEAF, entry);
  }

  static Hash node(Hash left, Hash right) {
    return Hash.of(NODE, left.bytes(), right.bytes());
  }

  private static Bytes node(Bytes left, Bytes right) {
    return Bytes.wrap(Hash.of(NODE, left.array(), right.array()).bytes());
  }

  /** The subtrees whose hashes prove that a leaf is in a tree. */
  static List<LeafRange> inclusionPath(long leaf, long size) {
    Deque<LeafRange> path = new ArrayDeque<>();
    for (LeafRange tree = new LeafRange(0, size); tree.count() > 1; ) {
      tree = descend(tree, leaf, path);
    }
    return List.copyOf(path);
  }

  /** The subtrees whose hashes prove that a tree of one or more leaves grew into another. */
  static List<LeafRange> consistencyPath(long earlier, long size) {
    Deque<LeafRange> path = new ArrayDeque<>();
    LeafRange tree = new LeafRange(0, size);
    while (tree.to() != earlier) {
      tree = descend(tree, earlier - 1, path);
    }
    // A subtree that starts at 0 is the earlier tree itself, whose hash the verifier has.
    if (tree.from() > 0) {
      path.addFirst(tree);
    }
    return List.copyOf(path);
  }

  /** Returns the half that has the leaf, and puts the other at the front of the path. */
  private static LeafRange descend(LeafRange tree, long leaf, Deque<LeafRange> path) {
    LeafRange left = new LeafRange(tree.from(), tree.middle());
    LeafRange right = new LeafRange(tree.middle(), tree.to());
    path.addFirst(leaf < left.to() ? right : left);
    return leaf < left.to() ? left : right;
  }

  static boolean verifyInclusion(
      long size, Bytes root, long leaf, Bytes leafHash, List<Bytes> proof) {
    if (leaf < 0 || leaf >= size || leafHash.length() != Hash.LENGTH) {
      return false;
    }
    List<LeafRange> path = inclusionPath(leaf, size);
    if (!fits(proof, path)) {
      return false;
    }
    Bytes hash = leafHash;
    for (int i = 0; i < path.size(); i++) {
      hash = path.get(i).from() > leaf ? node(hash, proof.get(i)) : node(proof.get(i), hash);
    }
    return hash.equals(root);
  }

  static boolean verifyConsistency(
      long earlier, Bytes earlierRoot, long size, Bytes root, List<Bytes> proof) {
    if (earlier < 1 || earlier > size) {
      return false;
    }
    List<LeafRange> path = consistencyPath(earlier, size);
    if (!fits(proof, path)) {
      return false;
    }
    boolean seeded = !path.isEmpty() && path.get(0).to() == earlier;
    Bytes before = seeded ? proof.get(0) : earlierRoot;
    Bytes after = before;
    for (int i = seeded ? 1 : 0; i < path.size(); i++) {
      if (path.get(i).from() >= earlier) {
        after = node(after, proof.get(i));
      } else {
        before = node(proof.get(i), before);
        after = node(proof.get(i), after);
      }
    }
    return before.equals(earlierRoot) && after.equals(root);
  }

  private static boolean fits(List<Bytes> proof, List<LeafRange> path) {
    return proof.size() == path.size()
        && proof.stream().allMatch(hash -> hash.length() == Hash.LENGTH);
  }

  static Bytes bytes(Hash hash) {
    return Bytes.wrap(hash.bytes());
  }

  static String base64(Hash hash) {
    return Base64.getEncoder().encodeToString(hash.bytes());
  }

  /** Reads a hash that a user's file holds. */
  public static Hash fromBase64(String text) {
    if (!text.matches("[A-Za-z0-9+/]{43}=")) {
      throw new InvalidValueException(
          Errors.quote(text) + " is not a SHA-256 in base64", "Use a whole copy");
    }
    return Hash.fromBytes(Base64.getDecoder().decode(text));
  }
}
