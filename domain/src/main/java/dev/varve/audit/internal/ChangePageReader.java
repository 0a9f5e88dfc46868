package dev.varve.audit.internal;

import dev.varve.audit.ChangePage;
import dev.varve.audit.ChangeType;
import dev.varve.audit.RowChange;
import dev.varve.audit.spi.AuditResults;
import dev.varve.catalog.internal.TableState;
import dev.varve.catalog.internal.TableStateReader;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.EventType;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.internal.LedgerEntryReader;
import dev.varve.ledger.internal.LedgerHead;
import dev.varve.ledger.internal.PrivateWrite;
import dev.varve.ledger.internal.RecordedChange;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.paging.spi.PageSize;
import dev.varve.records.Row;
import dev.varve.records.internal.PrivateTable;
import dev.varve.schema.AuditLevel;
import dev.varve.storage.internal.AuditKeys;
import dev.varve.storage.internal.StoredVersion;
import dev.varve.storage.internal.TenantView;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads one page of the change feed, in one snapshot. The ledger gives the order, and each of its
 * entries points to its versions. A version that was erased, or dropped with its table, is left
 * out, and the entry that removed it is a change of its own.
 */
final class ChangePageReader {
  /** A change that has been found in the ledger. Without a write, it is an erasure or a drop. */
  private record ListedChange(RecordedChange change, @Nullable PrivateWrite write) {}

  private final TenantView view;
  private final TableStateReader tables;
  private final Set<String> only;
  private final Map<String, Optional<PrivateTable>> byName = new HashMap<>();

  ChangePageReader(TenantView view, TableStateReader tables, Set<String> only) {
    this.view = view;
    this.tables = tables;
    this.only = only;
  }

  ChangePage read(long from) {
    LedgerHead head = LedgerHead.read(view);
    only.forEach(this::requireVersions);
    requireKept(from, head);
    long next = Math.max(from, head.expired() + 1);
    List<ListedChange> listed = new ArrayList<>();
    for (LedgerEntry entry : new LedgerEntryReader(view).page(next, head.size())) {
      listed.addAll(changesIn(new RecordedChange(LedgerEntryReader.required(entry, next++))));
      if (listed.size() >= PageSize.MAX) {
        break;
      }
    }
    List<RowChange> changes = new ArrayList<>();
    next = Math.min(next, resolve(listed, changes));
    return new AuditResults.ChangePageValue(
        changes, next, next <= head.size(), head.expiredChange().seq());
  }

  /** A table that was dropped passes, so that its reader comes to the drop. */
  private void requireVersions(String name) {
    table(name)
        .ifPresentOrElse(
            table ->
                AuditedRow.requireLevel(
                    table, AuditLevel.VERSIONS, "read the changes of table " + name),
            () -> tables.everDeclared(view, name));
  }

  private static void requireKept(long from, LedgerHead head) {
    long expired = head.expiredChange().seq();
    String what = "read the changes from entry " + from;
    if (from > 0 && from <= expired) {
      throw Errors.cannot(
              ErrorCode.CONFLICT,
              what,
              "those up to entry "
                  + expired
                  + " have expired, so the reader has fallen behind retention",
              "Copy the present rows, and then read from entry " + (expired + 1))
          .with("expired_through", expired);
    } else if (from > head.size() + 1) {
      throw Errors.cannot(
          ErrorCode.CONFLICT,
          what,
          "the ledger has only " + head.size() + " entries",
          "Check the number. If the store was restored from a backup, build the copy again");
    }
  }

  private List<ListedChange> changesIn(RecordedChange change) {
    if (!PrivateWrite.changesVersions(change)) {
      return List.of();
    } else if (!change.is(EventType.ROWS_WRITTEN)) {
      return isWanted(change.payload().text("table"))
          ? List.of(new ListedChange(change, null))
          : List.of();
    }
    return PrivateWrite.in(change).stream()
        .filter(write -> write.hasVersion() && isWanted(write.table()))
        .map(write -> new ListedChange(change, write))
        .toList();
  }

  private boolean isWanted(String table) {
    return only.isEmpty() || only.contains(table);
  }

  /**
   * Adds the listed changes with their rows, until the page is full and an entry has ended. Returns
   * the first entry that it left out, if any.
   */
  private long resolve(List<ListedChange> listed, List<RowChange> changes) {
    List<@Nullable Bytes> pointers =
        view.getAll(
            listed.stream()
                .flatMap(each -> Stream.ofNullable(each.write))
                .map(write -> AuditKeys.versionPointer(write.seq(), write.position()))
                .toList());
    Iterator<@Nullable StoredVersion> fetched = Collections.emptyIterator();
    int followed = 0;
    long bytes = 0;
    long lastSeq = 0;
    for (ListedChange each : listed) {
      if (bytes >= PageSize.BYTES && each.change.seq() != lastSeq) {
        return each.change.seq();
      }
      lastSeq = each.change.seq();
      if (each.write == null) {
        changes.add(removal(each.change));
        continue;
      } else if (!fetched.hasNext()) {
        fetched =
            StoredVersion.follow(view, pointers.subList(followed, pointers.size())).iterator();
      }
      followed++;
      StoredVersion version = fetched.next();
      PrivateTable table = table(each.write.table()).orElse(null);
      if (version != null && table != null && version.tableId() == table.state().id()) {
        changes.add(written(each.change.entry(), table, version));
        bytes += version.row().length();
      }
    }
    return Long.MAX_VALUE;
  }

  private static RowChange written(LedgerEntry entry, PrivateTable table, StoredVersion version) {
    TableState state = table.state();
    return new AuditResults.RowChangeValue(
        entry.auditId() + "-" + version.position(),
        entry.seq(),
        version.at(),
        LedgerActor.nameOf(entry.actorDid()),
        state.name(),
        RowHistoryReader.typeOf(version),
        table.readForEvent(version.row(), version.deletes()),
        state.live().current().schema().hash(),
        state.version() < 0 ? OptionalLong.empty() : OptionalLong.of(state.version()),
        List.of());
  }

  private static RowChange removal(RecordedChange change) {
    LedgerEntry entry = change.entry();
    return new AuditResults.RowChangeValue(
        entry.auditId(),
        entry.seq(),
        Instant.ofEpochSecond(entry.eventAt()),
        LedgerActor.nameOf(entry.actorDid()),
        change.payload().text("table"),
        change.is(EventType.ROW_ERASED) ? ChangeType.ERASE : ChangeType.DROP,
        Row.of(Map.of()),
        null,
        OptionalLong.empty(),
        change.payload().list("seqs").stream().map(seq -> ((Number) seq).longValue()).toList());
  }

  private Optional<PrivateTable> table(String name) {
    return byName.computeIfAbsent(name, first -> PrivateTable.find(view, tables, name));
  }
}
