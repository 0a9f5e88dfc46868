package dev.varve.audit.internal;

import dev.varve.audit.ChangeType;
import dev.varve.audit.RowVersion;
import dev.varve.audit.spi.AuditResults;
import dev.varve.catalog.internal.TableStateReader;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.internal.LedgerEntryReader;
import dev.varve.ledger.internal.LedgerHead;
import dev.varve.ledger.internal.RecordedChange;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.paging.Page;
import dev.varve.paging.internal.CursorCodec;
import dev.varve.paging.spi.PageSize;
import dev.varve.records.Row;
import dev.varve.records.internal.WrittenRow;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.StoredVersion;
import dev.varve.storage.internal.TenantView;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads a page of one row's versions, in one snapshot. Each version's actor comes from the ledger.
 */
final class RowHistoryReader {
  private final TenantView view;
  private final AuditedRow row;
  private final WrittenRowReader writtenRows;

  RowHistoryReader(TenantView view, TableStateReader tables, AuditedRow row) {
    this.view = view;
    this.row = row;
    writtenRows = new WrittenRowReader(view, tables, row.table());
  }

  Page<RowVersion> page(String tenant, int size, @Nullable String cursor) {
    CursorCodec cursors = new CursorCodec("versions", tenant, row.present().key());
    long firstKept = LedgerHead.read(view).expired() + 1;
    long first =
        Math.max(firstKept, cursor == null ? 0 : cursors.decode(cursor, ByteReader::count));
    ScanPage page = view.scan(row.versions(first, Long.MAX_VALUE), false, size, PageSize.BYTES);
    if (page.items().isEmpty()) {
      return Page.of(List.of(), null);
    }
    List<StoredVersion> stored = page.items().stream().map(StoredVersion::decode).toList();
    List<LedgerEntry> entries = entries(stored.stream().map(StoredVersion::seq).toList());
    StoredVersion previous =
        view.scan(row.versions(firstKept, first - 1), true, 1, 1).items().stream()
            .map(StoredVersion::decode)
            .findFirst()
            .orElse(null);
    List<RowVersion> versions = new ArrayList<>();
    for (LedgerEntry entry : entries) {
      StoredVersion version = stored.get(versions.size());
      versions.add(describe(version, entry, version.replaces() ? previous : null));
      previous = version;
    }
    boolean more = page.more() || versions.size() < stored.size();
    long next = versions.get(versions.size() - 1).seq() + 1;
    return Page.of(versions, more ? cursors.encode(new ByteWriter().count(next)) : null);
  }

  private List<LedgerEntry> entries(List<Long> seqs) {
    return new LedgerEntryReader(view)
        .getSome(seqs.subList(0, Math.min(seqs.size(), 2 * PageSize.DEFAULT)));
  }

  private RowVersion describe(
      StoredVersion version, LedgerEntry entry, @Nullable StoredVersion previous) {
    WrittenRow written = version.deletes() ? null : asWritten(version);
    Row before = Row.of(Map.of());
    if (previous != null) {
      before =
          written == null
              ? asWritten(previous).row()
              : row.table().changedIn(written, version.row(), previous.row());
    }
    return new AuditResults.RowVersionValue(
        version.seq(),
        version.at(),
        LedgerActor.nameOf(entry.actorDid()),
        endUser(entry),
        typeOf(version),
        WrittenRow.generation(version.row()),
        Optional.ofNullable(written).map(WrittenRow::row),
        before);
  }

  private static @Nullable String endUser(LedgerEntry entry) {
    // Most entries have none, and a large one is slow to parse.
    String did =
        entry.payloadJson().contains(LedgerActor.ON_BEHALF_OF)
            ? new RecordedChange(entry).payload().optionalText(LedgerActor.ON_BEHALF_OF)
            : null;
    return did == null ? null : LedgerActor.nameOf(did);
  }

  static ChangeType typeOf(StoredVersion version) {
    if (version.deletes()) {
      return ChangeType.DELETE;
    }
    return version.replaces() ? ChangeType.UPDATE : ChangeType.INSERT;
  }

  private WrittenRow asWritten(StoredVersion version) {
    WrittenRow written = writtenRows.read(version.row(), false);
    return written == null ? row.table().inTodaysColumns(version.row()) : written.inOrderAdded();
  }
}
