package dev.varve.audit.internal;

import dev.varve.audit.AsOf;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.internal.ExpiredChange;
import dev.varve.ledger.internal.LedgerHead;
import dev.varve.records.internal.RowStamp;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.StoredVersion;
import dev.varve.storage.internal.TenantView;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds what a row was at a point in the past, in one snapshot. */
final class RowPast {
  /** A stored row, or the key of one that had been deleted. */
  record RowState(Bytes row, boolean deletes) {}

  private final TenantView view;
  private final AuditedRow row;
  private final LedgerHead head;

  RowPast(TenantView view, AuditedRow row) {
    this.view = view;
    this.row = row;
    head = LedgerHead.read(view);
  }

  /** Empty if the row had not been written yet. Throws if the answer has expired. */
  Optional<RowState> at(AsOf when) {
    if (when.seq().orElse(0) > head.size()) {
      throw Errors.invalid(
          "read a row as of entry " + when,
          "the ledger has only " + head.size() + " entries",
          "Give an earlier one");
    }
    StoredVersion found = lastIncludedIn(when);
    if (found != null) {
      return Optional.of(new RowState(found.row(), found.deletes()));
    }
    StoredVersion next = one(head.expired() + 1, head.size(), false);
    // With no version left, the present row has been the same since an entry that has expired.
    Bytes unchanged = next == null ? view.get(row.present()) : null;
    ExpiredChange expired = head.expiredChange();
    Instant expiredBy = Instant.ofEpochSecond(expired.eventAt() + 1);
    boolean afterAllExpired = expired.seq() == 0 || when.includes(expired.seq(), expiredBy);
    if (unchanged != null
        && (afterAllExpired || when.includes(RowStamp.required(unchanged).seq(), expiredBy))) {
      return Optional.of(new RowState(unchanged, false));
    } else if (afterAllExpired && (next == null || !next.replaces())) {
      return Optional.empty();
    }
    throw Errors.cannot(
            ErrorCode.CONFLICT,
            "read a row of table " + row.table().state().name() + " as of " + when,
            "the version that it had then has expired, if it had one",
            "Give entry " + (next == null ? expired.seq() : next.seq()) + " or a later one")
        .with("expired_through", expired.seq());
  }

  /** A binary search, since a tenant's time never goes backwards. It tries the newest first. */
  private @Nullable StoredVersion lastIncludedIn(AsOf when) {
    StoredVersion best = null;
    long low = head.expired() + 1;
    long high = when.seq().orElse(head.size());
    for (long middle = high; low <= high; middle = low + (high - low) / 2) {
      StoredVersion version = one(low, middle, true);
      if (version != null && !when.includes(version.seq(), version.at())) {
        high = version.seq() - 1;
      } else {
        best = version == null ? best : version;
        low = middle + 1;
      }
    }
    return best;
  }

  private @Nullable StoredVersion one(long first, long last, boolean newest) {
    List<ScanPage.Item> found = view.scan(row.versions(first, last), newest, 1, 1).items();
    return found.isEmpty() ? null : StoredVersion.decode(found.get(0));
  }
}
