package dev.varve.ledger.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.Proof;
import dev.varve.ledger.internal.MerkleHashing.LeafRange;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Builds a ledger's signed checkpoints and its inclusion and consistency proofs. A tree is signed
 * only if it is consistent with the ledger head.
 */
final class ProofBuilder {
  /** A proof before it is signed, which happens outside the snapshot. */
  private record UnsignedProof(
      String origin, MerkleFrontier tree, List<Hash> hashes, Optional<LedgerEntry> entry) {}

  private final LedgerAccess tenant;
  private final CheckpointSigner signer;

  ProofBuilder(LedgerAccess tenant, CheckpointSigner signer) {
    this.tenant = tenant;
    this.signer = signer;
  }

  Checkpoint checkpoint() {
    // A checkpoint of entries that a failover then loses would look like proof of tampering.
    LedgerHead head = tenant.readDurable(LedgerHead::read);
    return signer.sign(head.origin(tenant.name()), head.tree());
  }

  List<String> peaks(long size) {
    return tenant.read(
        view -> {
          LedgerHead head = LedgerHead.read(view);
          within("read the tree at size " + size, size, head.size());
          return base64(new StoredMerkleTree(view, head).at(size).peaks());
        });
  }

  Proof inclusion(long seq, long treeSize) {
    UnsignedProof unsignedProof =
        tenant.read(
            view -> {
              LedgerHead head = LedgerHead.read(view);
              long size = size(head, treeSize);
              within("prove entry " + seq, seq, size);
              if (seq <= head.expired()) {
                throw Errors.notFound(
                    "prove entry " + seq,
                    "it has expired",
                    "Choose one from " + (head.expired() + 1) + " on");
              }
              Bytes stored = view.get(Keyspace.ledger(seq));
              if (stored == null) {
                throw StoredMerkleTree.damaged();
              }
              LedgerEntry entry = StoredLedgerEntry.decode(stored).toEntry(seq);
              return unsignedProof(
                  view, head, size, MerkleHashing.inclusionPath(seq - 1, size), Optional.of(entry));
            });
    Proof proof = sign(unsignedProof, OptionalLong.empty());
    if (!ProofVerifier.run(proof, null).intact()) {
      throw StoredMerkleTree.damaged();
    }
    return proof;
  }

  Proof consistency(long sinceSize, long treeSize) {
    UnsignedProof unsignedProof =
        tenant.read(
            view -> {
              LedgerHead head = LedgerHead.read(view);
              long size = size(head, treeSize);
              within("prove consistency since size " + sinceSize, sinceSize, size);
              return unsignedProof(
                  view,
                  head,
                  size,
                  MerkleHashing.consistencyPath(sinceSize, size),
                  Optional.empty());
            });
    return sign(unsignedProof, OptionalLong.of(sinceSize));
  }

  private UnsignedProof unsignedProof(
      TenantView view,
      LedgerHead head,
      long size,
      List<LeafRange> path,
      Optional<LedgerEntry> entry) {
    StoredMerkleTree stored = new StoredMerkleTree(view, head);
    MerkleFrontier tree = stored.at(size);
    if (!stored.grewFrom(tree)) {
      throw StoredMerkleTree.damaged();
    }
    return new UnsignedProof(head.origin(tenant.name()), tree, stored.hashes(path), entry);
  }

  private Proof sign(UnsignedProof unsignedProof, OptionalLong sinceSize) {
    return new MerkleProof(
        signer.sign(unsignedProof.origin(), unsignedProof.tree()),
        unsignedProof.entry(),
        sinceSize,
        base64(unsignedProof.hashes()),
        null);
  }

  private static long size(LedgerHead head, long asked) {
    long size = asked == 0 ? head.size() : asked;
    within("prove against size " + size, size, head.size());
    return size;
  }

  private static void within(String what, long number, long size) {
    if (number < 1 || number > size) {
      throw Errors.cannot(
          number < 1 ? ErrorCode.INVALID_ARGUMENT : ErrorCode.NOT_FOUND,
          what,
          "the tree has " + ChainVerifier.entries(1, size),
          "Choose a number in that range");
    }
  }

  private static List<String> base64(List<Hash> hashes) {
    return hashes.stream().map(MerkleHashing::base64).toList();
  }
}
