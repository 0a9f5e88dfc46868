package dev.varve.ledger.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.ErrorCode;
import dev.varve.ledger.Auditor;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.LedgerKey;
import dev.varve.ledger.Proof;
import dev.varve.ledger.spi.LedgerEntryValue;
import dev.varve.ports.Signer;
import dev.varve.storage.internal.Keyspace;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MerkleProofsTest extends LedgerFixture {
  // RFC 9162's definitions, word for word.

  private static int split(int n) {
    int k = 1;
    while (2 * k < n) {
      k *= 2;
    }
    return k;
  }

  private static byte[] mth(List<byte[]> d) {
    int k = split(d.size());
    return d.size() == 1
        ? Hash.of(new byte[] {0}, d.get(0)).bytes()
        : Hash.of(new byte[] {1}, mth(d.subList(0, k)), mth(d.subList(k, d.size()))).bytes();
  }

  private static List<String> then(List<String> hashes, List<byte[]> subtree) {
    return Stream.concat(
            hashes.stream(), Stream.of(Base64.getEncoder().encodeToString(mth(subtree))))
        .toList();
  }

  private static List<String> path(int m, List<byte[]> d) {
    int k = split(d.size());
    if (d.size() == 1) {
      return List.of();
    }
    return m < k
        ? then(path(m, d.subList(0, k)), d.subList(k, d.size()))
        : then(path(m - k, d.subList(k, d.size())), d.subList(0, k));
  }

  private static List<String> subproof(int m, List<byte[]> d, boolean whole) {
    int k = split(d.size());
    if (m == d.size()) {
      return whole ? List.of() : then(List.of(), d);
    }
    return m <= k
        ? then(subproof(m, d.subList(0, k), whole), d.subList(k, d.size()))
        : then(subproof(m - k, d.subList(k, d.size()), false), d.subList(0, k));
  }

  @Test
  void rootsAndProofsAreTheRfcsBeforeAndAfterExpiry() {
    age(70, 200);
    List<byte[]> leaves = ledger.entries().map(LedgerEntry::bytes).toList();
    assertThat(ledger.checkpoint().root()).isEqualTo(mth(leaves));
    Random random = new Random(6);
    int[] edges = {1, 2, 31, 32, 33, 64, 70, 71, 96, 128, 129, 200};
    for (int expired : new int[] {0, 70}) {
      assertThat(ledger.expiredThrough()).isEqualTo(expired);
      for (int size : edges) {
        for (int at : new int[] {1, size, 1 + random.nextInt(size), Math.min(size, 64)}) {
          List<byte[]> tree = leaves.subList(0, size);
          Proof grown = ledger.proveConsistency(at, size);
          assertThat(grown.hashes()).isEqualTo(subproof(at, tree, true));
          assertThat(grown.checkpoint().root()).isEqualTo(mth(tree));
          if (at > expired) {
            assertThat(ledger.proveInclusion(at, size).hashes()).isEqualTo(path(at - 1, tree));
          }
        }
      }
      ledger.expire();
    }
  }

  @Test
  void anAppendAddsOneTreeKeyInThirtyTwo() {
    growTo(200);
    assertThat(storedKeys(Keyspace.Family.TREE_NODES)).isEqualTo(6);
  }

  @Test
  void aProofChecksOfflineAndNoEditOfItDoes() {
    growTo(5);
    Checkpoint earlier = ledger.checkpoint();
    growTo(40);
    Proof inclusion = Proof.parse(ledger.proveInclusion(7, 0).toJson());
    Proof consistency = Proof.parse(ledger.proveConsistency(5, 0).toJson());
    assertThat(auditor.verifyProof(inclusion, null).problem()).isNull();
    assertThat(auditor.verifyProof(inclusion, ledger.checkpoint()).problem()).isNull();
    assertThat(auditor.verifyProof(consistency, earlier).problem()).isNull();

    String other = inclusion.hashes().get(1);
    for (String edited :
        List.of(
            inclusion.toJson().replace("17000", "17001"),
            inclusion.toJson().replace("\"seq\":7", "\"seq\":8"),
            inclusion.toJson().replace(inclusion.hashes().get(0), other))) {
      assertThat(auditor.verifyProof(Proof.parse(edited), null).problem())
          .contains("does not lead");
    }
    Proof edited = Proof.parse(consistency.toJson().replace(consistency.hashes().get(0), other));
    assertThat(auditor.verifyProof(edited, earlier).problem()).contains("only grew");
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> auditor.verifyProof(consistency, null));
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> auditor.verifyProof(inclusion, earlier));
  }

  @Test
  void refusesPlacesOutsideTheTree() {
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> ledger.proveInclusion(0, 0));
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> ledger.proveConsistency(1, -1));
    assertRefused(ErrorCode.NOT_FOUND, () -> ledger.proveInclusion(2, 0));
    assertRefused(ErrorCode.NOT_FOUND, () -> ledger.proveConsistency(1, 2));
    assertRefused(ErrorCode.NOT_FOUND, () -> varve.tenant("nobody").ledger().checkpoint());
  }

  @Test
  void allServersOfAStoreSignWithOneKeyOrNotAtAll() {
    assertThat(open(store, 2).tenant("acme").ledger().checkpoint()).isEqualTo(ledger.checkpoint());
    Ledger keyless = Varve.builder().signer(Signer.seeded(9)).open(store).tenant("acme").ledger();
    assertThat(keyless.keys()).isEqualTo(ledger.keys());
    assertRefused(ErrorCode.UNAVAILABLE, keyless::checkpoint).hasMessageContaining("ledger-keys/");
  }

  @Test
  void oldCheckpointsVerifyAfterRotation() {
    Checkpoint old = ledger.checkpoint();
    LedgerKey next = varve.rotateLedgerKey();
    assertThat(ledger.keys()).hasSize(2).startsWith(next);
    assertThat(old.isSignedBy(next)).isFalse();
    assertThat(ledger.checkpoint().isSignedBy(next)).isTrue();
    assertThat(Auditor.trusting(ledger.keys()).verifyLedger(ledger, old).problem()).isNull();
    assertThat(auditor.verifyLedger(ledger, ledger.checkpoint()).problem()).contains("trusted key");
  }

  @Test
  void aNoteMayHaveWindowsLineEndsAndOthersSignaturesButNoEdit() {
    growTo(3);
    String note = ledger.checkpoint().toString();
    LedgerKey key = LedgerKey.parse(ledger.keys().get(0) + "\r\n");
    assertThat(Checkpoint.parse(note.replace("\n", "\r\n")).isSignedBy(key)).isTrue();
    assertThat(Checkpoint.parse(note + "\u2014 witness.example AAAAAAAAAAAA\n").isSignedBy(key))
        .isTrue();
    assertThat(Checkpoint.parse(note.replace("\n3\n", "\n2\n")).isSignedBy(key)).isFalse();
    assertThat(Checkpoint.parse(note.replace("\n\n", "\nmore\n\n")).isSignedBy(key)).isFalse();
    for (String damaged :
        List.of(
            "", "\n\n", note.replace("\n\n", "\n"), note.replace("\n3\n", "\n03\n"), note + "x")) {
      assertRefused(ErrorCode.INVALID_ARGUMENT, () -> Checkpoint.parse(damaged));
    }
    assertRefused(
        ErrorCode.INVALID_ARGUMENT,
        () -> LedgerKey.parse(key.toString().replace(key.id(), "00000000")));
  }

  @Test
  void warnsOfMixedEvaluatorVersions() {
    ChainVerifier check = new ChainVerifier(MerkleFrontier.EMPTY, 0, null);
    for (int seq = 1; seq <= 2; seq++) {
      String payload = "{\"evaluator_version\":" + seq + "}";
      LedgerEntry entry =
          new LedgerEntryValue(
              seq, "id", "acme", 1, "did", "VERDICT_GIVEN", payload, "" + check.lastHash());
      check.add(seq, () -> StoredLedgerEntry.of(entry));
      assertThat(check.result(List.of()).warnings()).hasSize(seq - 1);
    }
    assertThat(check.result(List.of()).intact()).isTrue();
  }
}
