package dev.varve.ledger.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.ledger.Auditor;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.Verification;
import dev.varve.ports.store.Partition;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TypedKey;
import dev.varve.storage.internal.WritableTenantView;
import dev.varve.testing.InMemoryFixture;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The ledger of tenant {@code acme}, with helpers that append to it and that tamper with its stored
 * keys.
 */
abstract class LedgerFixture extends InMemoryFixture {
  static final Partition ACME = new Partition("acme");

  final Ledger ledger = acme.ledger();
  final Auditor auditor = Auditor.trusting(ledger.keys());

  final void growTo(long size) {
    for (long seq = ledger.size() + 1; seq <= size; seq++) {
      varve.tenants().set("acme", Map.of("max_clock_skew_seconds", "1" + seq + "000"));
    }
  }

  /**
   * Grows the ledger to {@code size}, with only the entries up to {@code old} old enough to expire.
   */
  final void age(long old, long size) {
    varve.tenants().set("acme", Map.of("retention_class", "transient"));
    growTo(old);
    time.advance(Duration.ofDays(8));
    growTo(size);
  }

  final List<String> export() {
    return new ArrayList<>(ledger.export(1, Long.MAX_VALUE).toList());
  }

  final Verification verify(List<String> export, Checkpoint checkpoint) {
    return auditor.verifyExport(new StringReader(String.join("\n", export)), 1, checkpoint);
  }

  final void tamper(Consumer<WritableTenantView> edit) {
    store.write(
        Set.of(ACME),
        transaction -> {
          edit.accept(new WritableTenantView(ACME, transaction));
          return true;
        });
  }

  static StoredLedgerEntry entry(WritableTenantView keys, long seq) {
    return StoredLedgerEntry.decode(keys.get(Keyspace.ledger(seq)));
  }

  static void remove(WritableTenantView keys, long from, long to) {
    keys.expire(Keyspace.ledger(from).through(Keyspace.ledger(to)));
  }

  static void replace(WritableTenantView keys, TypedKey typedKey, byte[] value) {
    keys.expire(typedKey.through(typedKey));
    keys.append(typedKey, value);
  }

  /** Changes the actor of a stored entry. */
  static void edit(WritableTenantView keys, long seq) {
    StoredLedgerEntry entry = entry(keys, seq);
    String text = new String(entry.bytes().array(), StandardCharsets.UTF_8);
    Bytes edited =
        Bytes.wrap(text.replace("did:varve:", "did:other:").getBytes(StandardCharsets.UTF_8));
    replace(
        keys, Keyspace.ledger(seq), new StoredLedgerEntry(0, entry.previous(), edited).encode());
  }

  /** Makes an entry hold the hash that the one before it has now. */
  static void relink(WritableTenantView keys, long seq) {
    StoredLedgerEntry linked =
        new StoredLedgerEntry(0, entry(keys, seq - 1).hash(), entry(keys, seq).bytes());
    replace(keys, Keyspace.ledger(seq), linked.encode());
  }

  /**
   * Makes the chain, the tree and the head agree with the first entries, whatever they now hold.
   */
  static void rebuildHashes(WritableTenantView keys, long size) {
    LedgerHead head = LedgerHead.read(keys);
    keys.expire(Keyspace.Family.TREE_NODES.all());
    MerkleFrontier tree = MerkleFrontier.EMPTY;
    for (long seq = 1; seq <= size; seq++) {
      if (seq > 1) {
        relink(keys, seq);
      }
      List<Hash> ended = tree.subtreesCompletedBy(entry(keys, seq).leaf());
      TypedKey typedKey = Keyspace.treeNodes(seq);
      StoredMerkleTree.nodes(ended).ifPresent(nodes -> keys.append(typedKey, nodes.array()));
      tree = tree.plus(ended);
    }
    keys.put(
        Keyspace.HEAD, head.withEntry(tree, entry(keys, size).hash(), head.lastTime()).encode());
  }

  static void assertBroken(Verification result, long seq, String problem) {
    assertThat(result.problem()).contains(problem);
    assertThat(result.firstBadSeq().orElse(0)).as(result.problem()).isEqualTo(seq);
  }
}
