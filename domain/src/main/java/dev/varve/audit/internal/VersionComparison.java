package dev.varve.audit.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LedgerHead;
import dev.varve.ledger.internal.LedgerWindow;
import dev.varve.ledger.internal.PrivateWrite;
import dev.varve.paging.spi.PageSize;
import dev.varve.records.internal.PrivateTable;
import dev.varve.records.internal.RowStamp;
import dev.varve.records.internal.WrittenRow;
import dev.varve.storage.internal.AuditKeys;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.StoredVersion;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Holds the stored versions to the ledger, in both directions. Each version that an entry lists
 * must be stored as it says, unless it was erased. And each stored version must be one of those.
 */
final class VersionComparison {
  private final LedgerWindow window;
  private final CheckedPrivateTables tables;
  private final IntegrityCheck.CheckReporter report;
  private final List<PrivateWrite> waiting = new ArrayList<>();

  /** By table id, how many stored versions the window's entries list. */
  private final Map<Integer, Long> listed = new HashMap<>();

  VersionComparison(
      LedgerWindow window, CheckedPrivateTables tables, IntegrityCheck.CheckReporter report) {
    this.window = window;
    this.tables = tables;
    this.report = report;
  }

  void add(PrivateWrite write, DigestBalance balance) {
    if (balance.isFirst() || balance.covers(digestOf(write, balance))) {
      waiting.add(write);
    }
    if (waiting.size() >= PageSize.MAX) {
      flush(balance);
    }
  }

  /** Compares the added writes. The balance expects an erasure for each whose version is absent. */
  void flush(DigestBalance balance) {
    for (int next = 0; next < waiting.size(); ) {
      List<TypedKey> pointers =
          waiting
              .subList(next, Math.min(waiting.size(), next + StoredVersion.FETCHED_AT_ONCE))
              .stream()
              .map(write -> AuditKeys.versionPointer(write.seq(), write.position()))
              .toList();
      for (StoredVersion version :
          window.read(view -> StoredVersion.follow(view, view.getAll(pointers)))) {
        PrivateWrite write = waiting.get(next++);
        PrivateTable table = requireNonNull(tables.writtenBy(write.table(), write.seq()));
        if (version == null || version.tableId() != table.state().id()) {
          balance.expect(digestOf(write, balance));
        } else if (balance.isFirst()) {
          compare(table, write, version);
        }
      }
    }
    waiting.clear();
  }

  private static long digestOf(PrivateWrite write, DigestBalance balance) {
    return balance.ofVersion(write.table(), String.valueOf(write.digest()));
  }

  private void compare(PrivateTable table, PrivateWrite write, StoredVersion version) {
    int tableId = table.state().id();
    listed.merge(tableId, 1L, Long::sum);
    RowStamp stamp = RowStamp.required(version.row());
    Optional<Boolean> matches = tables.matches(table, version.row(), stamp, version.deletes());
    boolean same =
        matches.orElse(true)
            && stamp.digest().toString().equals(write.digest())
            && version.seq() == write.seq()
            && WrittenRow.generation(version.row()) == write.generation()
            && version.deletes() == write.deletes()
            && version.replaces() == (write.replaces() != null)
            && write.change().happenedAt(version.at())
            && version
                .key()
                .equals(AuditKeys.version(tableId, table.keyOf(version.row()), write.seq()));
    if (!same) {
      report.problem(
          "In table "
              + write.table()
              + ", a version of the row "
              + table.describeKey(version.row())
              + " is not what "
              + write.change()
              + " wrote.");
    }
    report.uncovered("versions", matches.isEmpty() ? 1 : 0);
  }

  /**
   * Reads every version and every pointer. Call it after the ledger's entries have been added: from
   * then on, the versions that they list can only become fewer.
   *
   * @param readAll whether all the window's entries were added
   */
  void findUnrecorded(boolean readAll) {
    Map<Integer, Long> stored = new HashMap<>();
    forEachPage(
        Keyspace.Family.VERSION,
        PageSize.MAX,
        this::checkVersions,
        page -> page.forEach(item -> count(item, stored)));
    forEachPage(
        Keyspace.Family.VERSIONS_BY_ENTRY,
        StoredVersion.FETCHED_AT_ONCE,
        VersionComparison::checkPointers,
        page -> {});
    for (PrivateTable table : tables.all()) {
      long extra =
          stored.getOrDefault(table.state().id(), 0L) - listed.getOrDefault(table.state().id(), 0L);
      if (readAll && extra > 0) {
        report.problem(
            "Table "
                + table.state().name()
                + " holds "
                + extra
                + " more versions than the ledger records.");
      }
    }
  }

  private void count(ScanPage.Item item, Map<Integer, Long> stored) {
    StoredVersion version = StoredVersion.decode(item);
    if (version.seq() > window.expired() && version.seq() <= window.last()) {
      stored.merge(version.tableId(), 1L, Long::sum);
      report.counted("versions", 1);
    } else if (version.seq() <= window.expired()) {
      report.uncovered("versions", 1);
    }
  }

  /**
   * Runs {@code check} in each page's snapshot, reports what it returns, and then passes the page
   * on.
   */
  private void forEachPage(
      Keyspace.Family family,
      int size,
      BiFunction<TenantView, List<ScanPage.Item>, List<String>> check,
      Consumer<List<ScanPage.Item>> then) {
    record CheckedPage(ScanPage page, List<String> problems) {}
    for (KeySpan rest = family.all(); rest != null; ) {
      KeySpan span = rest;
      CheckedPage checked =
          window.read(
              view -> {
                ScanPage page = view.scan(span, false, size, PageSize.BYTES);
                return new CheckedPage(page, check.apply(view, page.items()));
              });
      checked.problems.forEach(report::problem);
      then.accept(checked.page.items());
      rest = checked.page.more() ? span.after(checked.page.lastKey()) : null;
    }
  }

  private List<String> checkVersions(TenantView view, List<ScanPage.Item> items) {
    List<StoredVersion> versions = items.stream().map(StoredVersion::decode).toList();
    List<@Nullable Bytes> pointers =
        view.getAll(versions.stream().map(StoredVersion::pointer).toList());
    long size = LedgerHead.read(view).size();
    return IntStream.range(0, versions.size())
        .filter(
            i ->
                versions.get(i).seq() > size
                    || !versions.get(i).key().key().equals(pointers.get(i)))
        .mapToObj(
            i ->
                "A version of a row names ledger entry "
                    + versions.get(i).seq()
                    + ", which does not point to it.")
        .toList();
  }

  private static List<String> checkPointers(TenantView view, List<ScanPage.Item> items) {
    List<@Nullable Bytes> pointers =
        new ArrayList<>(items.stream().map(ScanPage.Item::value).toList());
    List<String> problems = new ArrayList<>();
    for (int next = 0; next < items.size(); ) {
      for (StoredVersion version :
          StoredVersion.follow(view, pointers.subList(next, items.size()))) {
        TypedKey pointer = items.get(next++).typedKey();
        if (version == null || !version.pointer().equals(pointer)) {
          problems.add(
              "The key 0x" + pointer.key() + " points to a version of a row that is missing.");
        }
      }
    }
    return problems;
  }
}
