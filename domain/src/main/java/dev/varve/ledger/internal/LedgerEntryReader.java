package dev.varve.ledger.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.LedgerEntry;
import dev.varve.paging.spi.PageSize;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads ledger entries by sequence number from one snapshot, for code that checks other data
 * against the ledger.
 */
public final class LedgerEntryReader {
  private final TenantView view;

  public LedgerEntryReader(TenantView view) {
    this.view = view;
  }

  /** The newest entry's number. */
  public long size() {
    return LedgerHead.read(view).size();
  }

  /** The first entry that has not expired. */
  public long firstKept() {
    return LedgerHead.read(view).expired() + 1;
  }

  /** Each entry, in one round trip, with null for one that is absent or cannot be read. */
  public List<@Nullable LedgerEntry> getAll(List<Long> seqs) {
    List<@Nullable Bytes> stored = view.getAll(seqs.stream().map(Keyspace::ledger).toList());
    List<@Nullable LedgerEntry> entries = new ArrayList<>();
    for (int i = 0; i < seqs.size(); i++) {
      entries.add(read(seqs.get(i), stored.get(i)));
    }
    return entries;
  }

  /** The first of these entries, which must exist: at least one, and up to about a page's bytes. */
  public List<LedgerEntry> getSome(List<Long> seqs) {
    IntFunction<@Nullable Bytes> stored =
        view.getEach(seqs.stream().map(Keyspace::ledger).toList());
    List<LedgerEntry> entries = new ArrayList<>();
    for (long bytes = 0; entries.size() < seqs.size() && bytes < PageSize.BYTES; ) {
      long seq = seqs.get(entries.size());
      LedgerEntry entry = required(read(seq, stored.apply(entries.size())), seq);
      entries.add(entry);
      bytes += entry.payloadJson().length();
    }
    return entries;
  }

  /** Throws {@code corrupt} in place of an entry that is null. */
  public static LedgerEntry required(@Nullable LedgerEntry entry, long seq) {
    if (entry == null) {
      throw Errors.corrupt("read ledger entry " + seq, "it is missing or damaged");
    }
    return entry;
  }

  /**
   * A page of the entries from {@code first} to {@code last}, with null in the place of one that is
   * absent or cannot be read. It is empty only if the range is.
   */
  public List<@Nullable LedgerEntry> page(long first, long last) {
    long end = Math.min(last, first + PageSize.MAX - 1);
    ScanPage scanPage =
        view.scan(
            Keyspace.ledger(first).through(Keyspace.ledger(end)),
            false,
            PageSize.MAX,
            PageSize.BYTES);
    List<@Nullable LedgerEntry> entries = new ArrayList<>();
    for (ScanPage.Item item : scanPage.items()) {
      long seq = Keyspace.seqIn(item.typedKey());
      while (first + entries.size() < seq) {
        entries.add(null);
      }
      entries.add(read(seq, item.value()));
    }
    while (!scanPage.more() && first + entries.size() <= end) {
      entries.add(null);
    }
    return entries;
  }

  /**
   * A page of the entries from {@code last} down, with null in the place of one that is absent or
   * cannot be read. It is empty only if {@code last} is before the first entry that is kept.
   */
  public List<@Nullable LedgerEntry> pageBack(long last) {
    long end = Math.max(firstKept(), last - PageSize.MAX + 1);
    List<@Nullable LedgerEntry> entries = new ArrayList<>();
    if (last < end) {
      return entries;
    }
    ScanPage scanPage =
        view.scan(
            Keyspace.ledger(end).through(Keyspace.ledger(last)),
            true,
            PageSize.MAX,
            PageSize.BYTES);
    for (ScanPage.Item item : scanPage.items()) {
      long seq = Keyspace.seqIn(item.typedKey());
      while (last - entries.size() > seq) {
        entries.add(null);
      }
      entries.add(read(seq, item.value()));
    }
    while (!scanPage.more() && last - entries.size() >= end) {
      entries.add(null);
    }
    return entries;
  }

  private static @Nullable LedgerEntry read(long seq, @Nullable Bytes stored) {
    try {
      return stored == null ? null : StoredLedgerEntry.decode(stored).toEntry(seq);
    } catch (VarveException unreadable) {
      return null;
    }
  }
}
