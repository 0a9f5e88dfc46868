package dev.varve.ledger.internal;

import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.LedgerKey;
import dev.varve.ledger.Proof;
import dev.varve.ledger.Verification;
import dev.varve.paging.Page;
import dev.varve.paging.internal.Cursors;
import dev.varve.paging.internal.PageSize;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Keyspace;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@link Ledger} of a tenant in a store that this process has opened directly. */
public final class StoredLedger implements Ledger {
  private final TenantHandle tenant;
  private final Notary notary;
  private final Prover prover;

  public StoredLedger(TenantHandle tenant, Notary notary) {
    this.tenant = tenant;
    this.notary = notary;
    prover = new Prover(tenant, notary);
  }

  @Override
  public long size() {
    return tenant.read(Head::read).size();
  }

  @Override
  public long expiredThrough() {
    return tenant.read(Head::read).expired();
  }

  @Override
  public Page<LedgerEntry> page(long from, long to, int pageSize, @Nullable String cursor) {
    if (from < 0 || to < 0) {
      throw Errors.invalid("list the ledger", "a bound is negative", "Entries are numbered from 1");
    }
    int size = PageSize.of(pageSize);
    Cursors cursors = new Cursors("ledger", tenant.name(), from, to);
    long first = cursor == null ? Math.max(from, 1) : cursors.decode(cursor, Unpacker::count);
    return tenant.read(
        view -> {
          Head head = Head.read(view);
          if (cursor != null && first <= head.expired()) {
            throw Errors.cannot(
                ErrorCode.CONFLICT,
                "list the ledger",
                "the next entries expired while it was being read",
                "Start again");
          }
          long last = Math.min(to, head.size());
          List<LedgerEntry> entries = new ArrayList<>();
          Found found =
              view.scan(
                  Keyspace.ledger(first).through(Keyspace.ledger(last)),
                  false,
                  size,
                  PageSize.BYTES);
          for (Found.Item item : found.items()) {
            long seq = Keyspace.seqIn(item.slot());
            entries.add(StoredEntry.decode(item.value()).toEntry(seq));
          }
          long next = found.more() ? entries.get(entries.size() - 1).seq() + 1 : last + 1;
          return Page.of(entries, next > last ? null : cursors.encode(new Packer().count(next)));
        });
  }

  @Override
  public Verification verify() {
    return StoredCheck.run(tenant, null);
  }

  @Override
  public Verification verify(Checkpoint checkpoint) {
    return StoredCheck.run(tenant, checkpoint);
  }

  @Override
  public Checkpoint checkpoint() {
    return prover.checkpoint();
  }

  @Override
  public List<LedgerKey> keys() {
    tenant.read(Head::stored);
    return List.copyOf(notary.keys());
  }

  @Override
  public Proof proveInclusion(long seq, long treeSize) {
    return prover.inclusion(seq, treeSize);
  }

  @Override
  public Proof proveConsistency(long sinceSize, long treeSize) {
    return prover.consistency(sinceSize, treeSize);
  }

  @Override
  public List<String> peaks(long treeSize) {
    return prover.peaks(treeSize);
  }

  @Override
  public long expire() {
    return new MultiCommitOperation(tenant, "expiring the ledger").run(Retention::expire);
  }
}
