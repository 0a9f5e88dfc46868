package dev.varve.records.internal;

import dev.varve.catalog.internal.RowLayout;
import dev.varve.catalog.internal.TableState;
import dev.varve.catalog.internal.TableStateReader;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LedgerAccess;
import dev.varve.ledger.internal.LedgerHeads;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Verifies that every row is stored under its own key and is in its indexes, and that every index
 * entry matches its row. Each batch is checked in its own snapshot, against the table's state in
 * that snapshot, so concurrent writes cause no false alarm.
 */
public final class RowIntegrityCheck implements IntegrityCheck {
  private static final int BATCH_KEYS = 2_000;
  private static final int BATCH_BYTES = VarveLimits.MIB;

  /** The result of checking one batch of keys, and the span that is still unchecked. */
  private record BatchResult(int keys, int largest, List<String> problems, @Nullable KeySpan rest) {
    static final BatchResult NOTHING = new BatchResult(0, 0, List.of(), null);
  }

  private final TableStateReader tables;

  public RowIntegrityCheck(TableStateReader tables) {
    this.tables = tables;
  }

  @Override
  public void run(LedgerAccess tenant, CheckReporter report) {
    Bytes head = tenant.reader().get(Keyspace.HEAD);
    CountingReport counting = new CountingReport(report);
    tenant
        .reader()
        .walk(Keyspace.Family.TABLE.all())
        .map(item -> Keyspace.nameIn(item.typedKey()))
        .forEach(name -> counting.attempt(() -> check(tenant, name, counting)));
    // A lost row that has no index entry leaves no other trace. The count holds only if nothing was
    // written meanwhile, and no dropped table waits to be swept.
    long expected = LedgerHeads.usage(head).rows();
    if (counting.problems == 0
        && counting.rows < expected
        && tenant.reader().walk(Keyspace.Family.GARBAGE.all()).findAny().isEmpty()
        && Objects.equals(head, tenant.reader().get(Keyspace.HEAD))) {
      report.problem(
          "The tables hold " + counting.rows + " of the tenant's " + expected + " rows.");
    }
  }

  private static final class CountingReport implements CheckReporter {
    private final CheckReporter report;
    long rows;
    long problems;

    CountingReport(CheckReporter report) {
      this.report = report;
    }

    @Override
    public void problem(String text) {
      problems++;
      report.problem(text);
    }

    @Override
    public void counted(String kind, long count) {
      rows += kind.equals("rows") ? count : 0;
      report.counted(kind, count);
    }
  }

  private void check(LedgerAccess tenant, String name, CheckReporter report) {
    TableState table = tenant.read(view -> current(view, name));
    if (table == null) {
      return;
    }
    int largest =
        checkInBatches(
            tenant,
            table,
            Keyspace.rows(table.id()).prefixSpan(),
            "rows",
            report,
            RowIntegrityCheck::rows);
    // An entry's size says nothing of its row's, and the rows are fetched together.
    int entries = Math.max(1, Math.min(BATCH_KEYS, 4 * BATCH_BYTES / Math.max(1, largest)));
    for (RowLayout.LiveIndex index : table.live().indexes()) {
      checkInBatches(
          tenant,
          table,
          Keyspace.index(table.id(), index.id()).prefixSpan(),
          "index_entries",
          report,
          (view, state, span) -> entries(view, state, index.id(), span, entries));
    }
  }

  private interface BatchChecker {
    BatchResult checkBatch(TenantView view, TableState table, KeySpan span);
  }

  /** Returns the size of the largest value met. */
  private int checkInBatches(
      LedgerAccess tenant,
      TableState table,
      KeySpan all,
      String kind,
      CheckReporter report,
      BatchChecker checker) {
    int largest = 0;
    for (KeySpan rest = all; rest != null; ) {
      KeySpan span = rest;
      BatchResult result =
          tenant.read(
              view -> {
                TableState now = current(view, table.name());
                return now == null || now.id() != table.id()
                    ? BatchResult.NOTHING
                    : checker.checkBatch(view, now, span);
              });
      result
          .problems()
          .forEach(problem -> report.problem("In table " + table.name() + ", " + problem + "."));
      report.counted(kind, result.keys());
      largest = Math.max(largest, result.largest());
      rest = result.rest();
    }
    return largest;
  }

  private @Nullable TableState current(TenantView view, String name) {
    try {
      return tables.existing(view, name);
    } catch (VarveException dropped) {
      if (dropped.code() != ErrorCode.NOT_FOUND) {
        throw dropped;
      }
      return null;
    }
  }

  private static BatchResult rows(TenantView view, TableState table, KeySpan span) {
    record Wanted(IndexEntry entry, RowValues row, Bytes key) {}
    RowLayout layout = table.live();
    ScanPage page = view.scan(span, false, BATCH_KEYS / (1 + layout.indexes().size()), BATCH_BYTES);
    List<String> problems = new ArrayList<>();
    List<Wanted> wanted = new ArrayList<>();
    for (ScanPage.Item item : page.items()) {
      Bytes key = item.typedKey().key().from(Keyspace.rows(table.id()).key().length());
      RowValues row = decode(layout, item.value());
      if (row == null) {
        problems.add("the row under the key 0x" + key + " is damaged");
      } else if (!row.ordered(layout.keyPositions()).equals(key)) {
        problems.add(describe(layout, row) + " is stored under another key");
      } else {
        layout.indexes().stream()
            .filter(index -> index.state() != RowLayout.IndexState.BUILDING)
            .forEach(
                index -> wanted.add(new Wanted(IndexEntry.of(table, index, row, key), row, key)));
      }
    }
    List<@Nullable Bytes> held =
        view.getAll(wanted.stream().map(each -> each.entry().typedKey()).toList());
    for (int i = 0; i < wanted.size(); i++) {
      Wanted each = wanted.get(i);
      if (!each.key().equals(held.get(i))) {
        problems.add(
            describe(layout, each.row()) + " is missing from index " + each.entry().index().name());
      }
    }
    return resultOf(page, problems, span);
  }

  private static BatchResult entries(
      TenantView view, TableState table, int indexId, KeySpan span, int limit) {
    RowLayout layout = table.live();
    RowLayout.LiveIndex index =
        layout.indexes().stream().filter(each -> each.id() == indexId).findAny().orElse(null);
    if (index == null) {
      return BatchResult.NOTHING;
    }
    ScanPage page = view.scan(span, false, limit, BATCH_BYTES);
    List<@Nullable Bytes> rows =
        view.getAll(
            page.items().stream()
                .map(item -> Keyspace.rows(table.id()).plus(item.value()))
                .toList());
    List<String> problems = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      ScanPage.Item item = page.items().get(i);
      Bytes stored = rows.get(i);
      RowValues row = stored == null ? null : decode(layout, stored);
      if (stored == null) {
        problems.add(
            "index "
                + index.name()
                + " points to the key 0x"
                + item.value()
                + ", which has no row");
      } else if (row != null
          && !IndexEntry.of(table, index, row, item.value()).typedKey().equals(item.typedKey())) {
        problems.add("index " + index.name() + " holds other values for " + describe(layout, row));
      }
    }
    return resultOf(page, problems, span);
  }

  private static BatchResult resultOf(ScanPage page, List<String> problems, KeySpan span) {
    return new BatchResult(
        page.items().size(),
        page.items().stream().mapToInt(item -> item.value().length()).max().orElse(0),
        problems,
        page.more() ? span.after(page.lastKey()) : null);
  }

  private static @Nullable RowValues decode(RowLayout layout, Bytes stored) {
    try {
      return RowCodec.decode(layout, stored);
    } catch (VarveException damaged) {
      return null;
    }
  }

  private static String describe(RowLayout layout, RowValues row) {
    return "the row " + row.describe(layout.keyPositions());
  }
}
