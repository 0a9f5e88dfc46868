package dev.varve.audit.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ledger.internal.LedgerAccess;
import dev.varve.ledger.internal.LedgerHead;
import dev.varve.ledger.internal.LedgerUpdate;
import dev.varve.paging.spi.PageSize;
import dev.varve.storage.internal.AuditKeys;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.StoredVersion;
import dev.varve.storage.internal.WritableTenantView;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Deletes the versions whose ledger entries have expired, in batches. It is safe to repeat. */
public final class VersionExpiry {
  private static final int BATCH_POINTERS = StoredVersion.FETCHED_AT_ONCE;

  private VersionExpiry() {}

  public static void run(LedgerAccess tenant) {
    while (!tenant.read(view -> view.isEmpty(expired(LedgerHead.read(view))))) {
      tenant.updateLedger(VersionExpiry::deleteBatch);
    }
  }

  private static KeySpan expired(LedgerHead head) {
    return Keyspace.Family.VERSIONS_BY_ENTRY
        .all()
        .before(AuditKeys.versionPointer(head.expired() + 1, 0).key());
  }

  private static boolean deleteBatch(LedgerUpdate commit) {
    WritableTenantView keys = commit.keys();
    List<ScanPage.Item> pointers =
        keys.scan(expired(commit.head()), false, BATCH_POINTERS, PageSize.BYTES).items();
    keys.getAll(pointers.stream().map(ScanPage.Item::typedKey).toList());
    List<@Nullable Bytes> targets =
        new ArrayList<>(pointers.stream().map(ScanPage.Item::value).toList());
    List<@Nullable StoredVersion> versions = StoredVersion.follow(keys, targets);
    for (int i = 0; i < versions.size(); i++) {
      StoredVersion version = versions.get(i);
      if (version != null && version.seq() <= commit.head().expired()) {
        keys.delete(version.key());
      }
      keys.delete(pointers.get(i).typedKey());
    }
    return true;
  }
}
