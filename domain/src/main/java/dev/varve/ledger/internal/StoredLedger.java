package dev.varve.ledger.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.LedgerKey;
import dev.varve.ledger.Proof;
import dev.varve.ledger.Verification;
import dev.varve.paging.Page;
import dev.varve.paging.internal.CursorCodec;
import dev.varve.paging.spi.PageSize;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@link Ledger} of a tenant in a store that this process has opened directly. */
public final class StoredLedger implements Ledger {
  private final LedgerAccess tenant;
  private final CheckpointSigner signer;
  private final ProofBuilder builder;

  public StoredLedger(LedgerAccess tenant, CheckpointSigner signer) {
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
    if (from < 0 || to < 0) {
      throw Errors.invalid("list the ledger", "a bound is negative", "Entries are numbered from 1");
    }
    int size = PageSize.of(pageSize);
    CursorCodec cursors = new CursorCodec("ledger", tenant.name(), from, to);
    long first = cursor == null ? Math.max(from, 1) : cursors.decode(cursor, ByteReader::count);
    return tenant.read(
        view -> {
          LedgerHead head = LedgerHead.read(view);
          if (cursor != null && first <= head.expired()) {
            throw Errors.cannot(
                ErrorCode.CONFLICT,
                "list the ledger",
                "the next entries expired while it was being read",
                "Start again");
          }
          long last = Math.min(to, head.size());
          List<LedgerEntry> entries = new ArrayList<>();
          ScanPage scanPage =
              view.scan(
                  Keyspace.ledger(first).through(Keyspace.ledger(last)),
                  false,
                  size,
                  PageSize.BYTES);
          for (ScanPage.Item item : scanPage.items()) {
            long seq = Keyspace.seqIn(item.typedKey());
            entries.add(StoredLedgerEntry.decode(item.value()).toEntry(seq));
          }
          long next = scanPage.more() ? entries.get(entries.size() - 1).seq() + 1 : last + 1;
          return Page.of(
              entries, next > last ? null : cursors.encode(new ByteWriter().count(next)));
        });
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
    return tenant.inSeveralCommits("expiring the ledger", LedgerRetention::expire);
  }
}
