package dev.varve.ledger.internal;

import dev.varve.ledger.LedgerEntry;

/**
 * The newest expired entry that changed a {@code versions} table. The versions after it are all
 * kept, however many other entries have expired since.
 *
 * @param seq 0 if no such entry has expired
 * @param eventAt the entry's time, in Unix seconds
 */
public record ExpiredChange(long seq, long eventAt) {
  static final ExpiredChange NONE = new ExpiredChange(0, 0);

  /** What this becomes when that entry expires too. */
  ExpiredChange after(LedgerEntry expired) {
    return PrivateWrite.changesVersions(new RecordedChange(expired))
        ? new ExpiredChange(expired.seq(), expired.eventAt())
        : this;
  }
}
