package dev.varve.ledger.internal;

import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.LedgerKey;
import dev.varve.ledger.LedgerQuery;
import dev.varve.ledger.Proof;
import dev.varve.ledger.Verification;
import dev.varve.paging.Page;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The {@link Ledger} of a tenant in a store that this process has opened directly. */
public final class StoredLedger implements Ledger {
  private final LedgerAccess tenant;
  private final CheckpointSigner signer;
  private final ProofBuilder builder;
  private final Consumer<LedgerAccess> afterExpiry;

  /** {@code afterExpiry} deletes what is kept only as long as its entry. */
  public StoredLedger(
      LedgerAccess tenant, CheckpointSigner signer, Consumer<LedgerAccess> afterExpiry) {
    this.afterExpiry = afterExpiry;
    this.tenant = tenant;
    this.signer = signer;
    builder = new ProofBuilder(tenant, signer);
  }

  @Override
  public long size() {
    return tenant.read(LedgerHead::read).size();
  }

  @Override
  public long expiredThrough() {
    return tenant.read(LedgerHead::read).expired();
  }

  @Override
  public Page<LedgerEntry> page(long from, long to, int pageSize, @Nullable String cursor) {
    return page(LedgerQuery.all().between(from, to).pageSize(pageSize).after(cursor));
  }

  @Override
  public Page<LedgerEntry> page(LedgerQuery query) {
    return tenant.read(new LedgerPageReader(tenant.name(), query)::read);
  }

  @Override
  public Verification verify() {
    return StoredLedgerVerifier.run(tenant, null);
  }

  @Override
  public Verification verify(Checkpoint checkpoint) {
    return StoredLedgerVerifier.run(tenant, checkpoint);
  }

  @Override
  public Checkpoint checkpoint() {
    return builder.checkpoint();
  }

  @Override
  public List<LedgerKey> keys() {
    tenant.read(LedgerHead::stored);
    return List.copyOf(signer.keys());
  }

  @Override
  public Proof proveInclusion(long seq, long treeSize) {
    return builder.inclusion(seq, treeSize);
  }

  @Override
  public Proof proveConsistency(long sinceSize, long treeSize) {
    return builder.consistency(sinceSize, treeSize);
  }

  @Override
  public List<String> peaks(long treeSize) {
    return builder.peaks(treeSize);
  }

  @Override
  public long expire() {
    return tenant.inSeveralCommits(
        "expiring the ledger",
        steps -> {
          long removed = LedgerRetention.expire(steps);
          afterExpiry.accept(steps);
          return removed;
        });
  }
}
