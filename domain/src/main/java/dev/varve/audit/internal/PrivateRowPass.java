package dev.varve.audit.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ledger.EventType;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LaterEntries;
import dev.varve.ledger.internal.LedgerWindow;
import dev.varve.ledger.internal.PrivateWrite;
import dev.varve.ledger.internal.RecordedChange;
import dev.varve.paging.spi.PageSize;
import dev.varve.records.internal.KeyDigestSet;
import dev.varve.records.internal.PrivateTable;
import dev.varve.records.internal.RowStamp;
import dev.varve.records.internal.WrittenRow;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Compares the private rows whose digests one {@link DigestBalance} covers with the ledger. It adds
 * up the entries, takes away the stored rows, and then takes away what writers have replaced
 * meanwhile. Only if something is left does it read the ledger again, to name the entry.
 */
final class PrivateRowPass {
  private static final int MAX_WAITING = 10_000;

  private record NewerRow(Bytes row, long digest) {}

  private final LedgerWindow window;
  private final CheckedPrivateTables tables;
  private final DigestBalance balance;
  private final VersionComparison versions;
  private final IntegrityCheck.CheckReporter report;
  private final LaterEntries later;
  private final KeyDigestSet writtenLater = new KeyDigestSet();
  private final Set<String> droppedLater = new HashSet<>();

  /** Rows whose values cannot be compared. Each must at least have its entry's generation. */
  private final KeyDigestSet ofPrunedGenerations = new KeyDigestSet();

  /** Findings that wait for the number of the entry that replaced their row. */
  private final Map<Long, String> outdated = new LinkedHashMap<>();

  PrivateRowPass(
      LedgerWindow window,
      CheckedPrivateTables tables,
      DigestBalance balance,
      VersionComparison versions,
      IntegrityCheck.CheckReporter report) {
    this.window = window;
    this.tables = tables;
    this.balance = balance;
    this.versions = versions;
    this.report = report;
    later = new LaterEntries(window, this::takeLater);
  }

  /**
   * Returns false if entries expired before they were read, which leaves nothing to compare with.
   */
  boolean run() {
    boolean readAll = window.readForwards(this::take);
    versions.flush(balance);
    if (readAll) {
      tables.all().forEach(this::scan);
      readAll = later.catchUp();
    }
    if (readAll
        && !(balance.isSettled() && outdated.isEmpty() && ofPrunedGenerations.size() == 0)) {
      readAll = window.readForwards(this::name);
    }
    outdated
        .values()
        .forEach(row -> report.problem(row + ", which no ledger entry records as present."));
    if (readAll && ofPrunedGenerations.size() > 0) {
      report.problem(
          ofPrunedGenerations.size()
              + " private rows claim another generation than the one that wrote them.");
    }
    report.changedMeanwhile(readAll ? 0 : 1);
    return readAll;
  }

  private void take(RecordedChange change) {
    for (PrivateWrite write : PrivateWrite.in(change)) {
      if (tables.writtenBy(write.table(), write.seq()) != null) {
        Optional.ofNullable(write.replaces())
            .ifPresent(old -> balance.replace(balance.ofRow(write.table(), old)));
        if (!write.deletes()) {
          balance.expect(balance.ofRow(write.table(), String.valueOf(write.digest())));
        }
        if (write.hasVersion()) {
          versions.add(write, balance);
        }
      }
    }
    if (change.is(EventType.ROW_ERASED)) {
      versions.flush(balance);
      replacedBy(change).forEach(balance::replace);
      erasedVersions(change).forEach(balance::settle);
    }
    balance.shrinkIfFull();
  }

  private void takeLater(RecordedChange change) {

    if (change.is(EventType.TABLE_DROPPED)) {
      droppedLater.add(change.payload().text("table"));
    }
    for (PrivateWrite write : PrivateWrite.in(change)) {
      long digest = balance.ofRow(write.table(), String.valueOf(write.digest()));
      if (!write.deletes() && balance.covers(digest)) {
        writtenLater.add(digest);
      }
    }
    replacedBy(change).forEach(balance::settle);
    erasedVersions(change).forEach(balance::settle);
  }

  /** The rows that an entry replaced, deleted or erased. */
  private List<Long> replacedBy(RecordedChange change) {
    if (change.is(EventType.ROW_ERASED) && change.payload().has("replaces")) {
      return List.of(
          balance.ofRow(change.payload().text("table"), change.payload().text("replaces")));
    }
    return PrivateWrite.in(change).stream()
        .flatMap(
            write ->
                Stream.ofNullable(write.replaces()).map(old -> balance.ofRow(write.table(), old)))
        .toList();
  }

  private List<Long> erasedVersions(RecordedChange change) {
    return change.is(EventType.ROW_ERASED)
        ? change.payload().texts("versions").stream()
            .map(digest -> balance.ofVersion(change.payload().text("table"), digest))
            .toList()
        : List.of();
  }

  private void scan(PrivateTable table) {
    for (KeySpan rest = Keyspace.rows(table.state().id()).prefixSpan(); rest != null; ) {
      KeySpan span = rest;
      ScanPage page = window.read(view -> view.scan(span, false, PageSize.MAX, PageSize.BYTES));
      List<NewerRow> newer = new ArrayList<>();
      page.items().forEach(item -> report.attempt(() -> compare(table, item.value(), newer)));
      boolean known = newer.isEmpty() || later.catchUp();
      for (NewerRow row : newer) {
        if (!known || writtenLater.contains(row.digest)) {
          report.changedMeanwhile(1);
        } else {
          report.problem(describe(table, row.row) + " exists, but no ledger entry wrote it.");
        }
      }
      rest = page.more() ? span.after(page.lastKey()) : null;
    }
  }

  /** Adds the row to {@code newer} if it claims an entry after the window. */
  private void compare(PrivateTable table, Bytes row, List<NewerRow> newer) {
    RowStamp stamp = RowStamp.of(row);
    if (stamp == null) {
      // An empty table can have become a keys table since it was read.
      if (balance.isFirst() && !hasChangedSchema(table)) {
        report.problem(describe(table, row) + " exists, but no ledger entry wrote it.");
      }
      return;
    }
    long digest = balance.ofRow(table.state().name(), stamp.digest().toString());
    if (!balance.covers(digest)) {
      return;
    } else if (stamp.seq() > window.last()) {
      newer.add(new NewerRow(row, digest));
      return;
    }
    boolean expected = balance.settle(digest);
    Optional<Boolean> matches = tables.matches(table, row, stamp, false);
    if (!matches.orElse(true)) {
      report.problem(describe(table, row) + " is not what ledger entry " + stamp.seq() + " wrote.");
    } else if (!expected && (stamp.seq() > window.expired() || balance.wasReplaced(digest))) {
      String finding = describe(table, row) + " has the values of entry " + stamp.seq();
      if (outdated.size() == MAX_WAITING || outdated.putIfAbsent(digest, finding) != null) {
        report.problem(finding + ", which no ledger entry records as present.");
      }
    } else if (!expected || matches.isEmpty()) {
      report.uncovered("rows", 1);
      if (expected) {
        ofPrunedGenerations.add(
            balance.ofRow(table.state().name(), stamp.digest() + "/" + WrittenRow.generation(row)));
      }
    }
  }

  private boolean hasChangedSchema(PrivateTable table) {
    return window.read(view -> !table.isCurrentIn(view));
  }

  private void name(RecordedChange change) {
    for (long digest : replacedBy(change)) {
      Optional.ofNullable(outdated.remove(digest))
          .ifPresent(row -> report.problem(row + ", but " + change + " replaced or removed it."));
    }
    for (PrivateWrite write : PrivateWrite.in(change)) {
      String digest = String.valueOf(write.digest());
      ofPrunedGenerations.remove(balance.ofRow(write.table(), digest + "/" + write.generation()));
      if (!droppedLater.contains(write.table())) {
        if (balance.settle(balance.ofRow(write.table(), digest))) {
          report.problem(
              "In table "
                  + write.table()
                  + ", a row that "
                  + change
                  + " wrote is missing, or has other values.");
        }
        if (balance.settle(balance.ofVersion(write.table(), digest))) {
          report.problem(
              "In table " + write.table() + ", a version that " + change + " wrote is missing.");
        }
      }
    }
  }

  private static String describe(PrivateTable table, Bytes row) {
    return "In table " + table.state().name() + ", the row " + table.describeKey(row);
  }
}
