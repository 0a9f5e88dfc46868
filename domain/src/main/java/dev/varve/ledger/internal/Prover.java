package dev.varve.ledger.internal;

import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Hash;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.Proof;
import dev.varve.ledger.internal.Merkle.Leaves;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.TenantView;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Builds a ledger's signed checkpoints and its inclusion and consistency proofs. A tree is signed
 * only if it is consistent with the ledger head.
 */
final class Prover {
  /** A proof before it is signed, which happens outside the snapshot. */
  private record Draft(
      String origin, Frontier tree, List<Hash> hashes, Optional<LedgerEntry> entry) {}

  private final TenantHandle tenant;
  private final Notary notary;

  Prover(TenantHandle tenant, Notary notary) {
    this.tenant = tenant;
    this.notary = notary;
  }

  Checkpoint checkpoint() {
    // A checkpoint of entries that a failover then loses would look like proof of tampering.
    Head head = tenant.readDurable(Head::read);
    return notary.sign(head.origin(tenant.name()), head.tree());
  }

  List<String> peaks(long size) {
    return tenant.read(
        view -> {
          Head head = Head.read(view);
          within("read the tree at size " + size, size, head.size());
          return base64(new StoredTree(view, head).at(size).peaks());
        });
  }

  Proof inclusion(long seq, long treeSize) {
    Draft draft =
        tenant.read(
            view -> {
              Head head = Head.read(view);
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
                throw StoredTree.damaged();
              }
              LedgerEntry entry = StoredEntry.decode(stored).toEntry(seq);
              return draft(
                  view, head, size, Merkle.inclusionPath(seq - 1, size), Optional.of(entry));
            });
    Proof proof = sign(draft, OptionalLong.empty());
    if (!ProofCheck.run(proof, null).intact()) {
      throw StoredTree.damaged();
    }
    return proof;
  }

  Proof consistency(long sinceSize, long treeSize) {
    Draft draft =
        tenant.read(
            view -> {
              Head head = Head.read(view);
              long size = size(head, treeSize);
              within("prove consistency since size " + sinceSize, sinceSize, size);
              return draft(
                  view, head, size, Merkle.consistencyPath(sinceSize, size), Optional.empty());
            });
    return sign(draft, OptionalLong.of(sinceSize));
  }

  private Draft draft(
      TenantView view, Head head, long size, List<Leaves> path, Optional<LedgerEntry> entry) {
    StoredTree stored = new StoredTree(view, head);
    Frontier tree = stored.at(size);
    if (!stored.grewFrom(tree)) {
      throw StoredTree.damaged();
    }
    return new Draft(head.origin(tenant.name()), tree, stored.hashes(path), entry);
  }

  private Proof sign(Draft draft, OptionalLong sinceSize) {
    return new TreeProof(
        notary.sign(draft.origin(), draft.tree()),
        draft.entry(),
        sinceSize,
        base64(draft.hashes()));
  }

  private static long size(Head head, long asked) {
    long size = asked == 0 ? head.size() : asked;
    within("prove against size " + size, size, head.size());
    return size;
  }

  private static void within(String what, long number, long size) {
    if (number < 1 || number > size) {
      throw Errors.cannot(
          number < 1 ? ErrorCode.INVALID_ARGUMENT : ErrorCode.NOT_FOUND,
          what,
          "the tree has " + ChainCheck.entries(1, size),
          "Choose a number in that range");
    }
  }

  private static List<String> base64(List<Hash> hashes) {
    return hashes.stream().map(Merkle::base64).toList();
  }
}
