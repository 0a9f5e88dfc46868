package dev.varve.ledger.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Hash;
import dev.varve.ledger.Auditor;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.Verification;
import dev.varve.ports.store.Partition;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.TenantWrite;
import dev.varve.testing.Fixture;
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
abstract class LedgerFixture extends Fixture {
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

  final void behindItsBack(Consumer<TenantWrite> edit) {
    store.write(
        Set.of(ACME),
        transaction -> {
          edit.accept(new TenantWrite(ACME, transaction));
          return true;
        });
  }

  static StoredEntry entry(TenantWrite keys, long seq) {
    return StoredEntry.decode(keys.get(Keyspace.ledger(seq)));
  }

  static void remove(TenantWrite keys, long from, long to) {
    keys.expire(Keyspace.ledger(from).through(Keyspace.ledger(to)));
  }

  static void replace(TenantWrite keys, Slot slot, byte[] value) {
    keys.expire(slot.through(slot));
    keys.append(slot, value);
  }

  /** Changes the actor of a stored entry. */
  static void edit(TenantWrite keys, long seq) {
    StoredEntry entry = entry(keys, seq);
    String text = new String(entry.bytes().array(), StandardCharsets.UTF_8);
    Bytes edited =
        Bytes.wrap(text.replace("did:varve:", "did:other:").getBytes(StandardCharsets.UTF_8));
    replace(keys, Keyspace.ledger(seq), new StoredEntry(0, entry.previous(), edited).encode());
  }

  /** Makes an entry hold the hash that the one before it has now. */
  static void relink(TenantWrite keys, long seq) {
    StoredEntry linked = new StoredEntry(0, entry(keys, seq - 1).hash(), entry(keys, seq).bytes());
    replace(keys, Keyspace.ledger(seq), linked.encode());
  }

  /**
   * Makes the chain, the tree and the head agree with the first entries, whatever they now hold.
   */
  static void coverUp(TenantWrite keys, long size) {
    Head head = Head.read(keys);
    keys.expire(Keyspace.Family.TREE_NODES.all());
    Frontier tree = Frontier.EMPTY;
    for (long seq = 1; seq <= size; seq++) {
      if (seq > 1) {
        relink(keys, seq);
      }
      List<Hash> ended = tree.endedBy(entry(keys, seq).leaf());
      Slot slot = Keyspace.treeNodes(seq);
      StoredTree.nodes(ended).ifPresent(nodes -> keys.append(slot, nodes.array()));
      tree = tree.plus(ended);
    }
    keys.put(Keyspace.HEAD, head.grown(tree, entry(keys, size).hash(), head.lastTime()).encode());
  }

  static void assertBroken(Verification result, long seq, String problem) {
    assertThat(result.problem()).contains(problem);
    assertThat(result.firstBadSeq().orElse(0)).as(result.problem()).isEqualTo(seq);
  }
}
