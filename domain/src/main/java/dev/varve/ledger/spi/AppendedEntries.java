package dev.varve.ledger.spi;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.internal.LedgerEntryReader;
import dev.varve.ledger.internal.LedgerHeads;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import java.util.List;
import java.util.Objects;

/** Lets the conformance suite, which watches a store's commits, read the ledger entries in one. */
public final class AppendedEntries {
  private AppendedEntries() {}

  /** How many entries the partition's ledger has, without any that are queued; 0 if it has none. */
  public static long ledgerSize(Snapshot snapshot, Partition partition) {
    return LedgerHeads.size(new TenantView(partition, snapshot).get(Keyspace.HEAD));
  }

  /**
   * The partition's entries among some log keys that were just appended. The tenant need not exist
   * any more, since the same commit may have deleted it.
   */
  public static List<LedgerEntry> read(Snapshot snapshot, Partition partition, List<Key> appended) {
    List<Long> seqs =
        appended.stream()
            .filter(key -> key.partition().equals(partition))
            .filter(key -> Keyspace.Family.LEDGER.has(key.space(), Bytes.wrap(key.bytes())))
            .map(
                key ->
                    Keyspace.seqIn(new TypedKey(Keyspace.Family.LEDGER, Bytes.wrap(key.bytes()))))
            .toList();
    return new LedgerEntryReader(new TenantView(partition, snapshot))
        .getAll(seqs).stream().map(Objects::requireNonNull).toList();
  }
}
