package dev.varve.records.internal;

import dev.varve.catalog.internal.Layout;
import dev.varve.catalog.internal.TableState;
import dev.varve.catalog.internal.Tables;
import dev.varve.contract.internal.Report;
import dev.varve.encoding.internal.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Limits;
import dev.varve.ledger.internal.Check;
import dev.varve.ledger.internal.Heads;
import dev.varve.ledger.internal.TenantHandle;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Span;
import dev.varve.tenancy.internal.TenantView;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Verifies that every row is stored under its own key and is in its indexes, and that every index
 * entry matches its row. Each batch is checked in its own snapshot, against the table's state in
 * that snapshot, so concurrent writes cause no false alarm.
 */
public final class RowCheck implements Check {
  private static final int BATCH_KEYS = 2_000;
  private static final int BATCH_BYTES = Limits.MIB;

  /** The result of checking one batch of keys, and the span that is still unchecked. */
  private record Judged(int keys, int largest, List<String> problems, @Nullable Span rest) {
    static final Judged NOTHING = new Judged(0, 0, List.of(), null);
  }

  private final Tables tables;

  public RowCheck(Tables tables) {
    this.tables = tables;
  }

  @Override
  public void run(TenantHandle tenant, Report report) {
    Bytes head = tenant.reader().get(Keyspace.HEAD);
    Counting counting = new Counting(report);
    tenant
        .reader()
        .walk(Keyspace.Family.TABLE.all())
        .map(item -> Keyspace.nameIn(item.slot()))
        .forEach(name -> counting.attempt(() -> check(tenant, name, counting)));
    // A lost row that has no index entry leaves no other trace. The count holds only if nothing was
    // written meanwhile, and no dropped table waits to be swept.
    long expected = Heads.usage(head).rows();
    if (counting.problems == 0
        && counting.rows < expected
        && tenant.reader().walk(Keyspace.Family.GARBAGE.all()).findAny().isEmpty()
        && Objects.equals(head, tenant.reader().get(Keyspace.HEAD))) {
      report.problem(
          "The tables hold " + counting.rows + " of the tenant's " + expected + " rows.");
    }
  }

  private static final class Counting implements Report {
    private final Report report;
    long rows;
    long problems;

    Counting(Report report) {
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

  private void check(TenantHandle tenant, String name, Report report) {
    TableState table = tenant.read(view -> current(view, name));
    if (table == null) {
      return;
    }
    int largest =
        follow(tenant, table, Keyspace.rows(table.id()).below(), "rows", report, RowCheck::rows);
    // An entry's size says nothing of its row's, and the rows are fetched together.
    int entries = Math.max(1, Math.min(BATCH_KEYS, 4 * BATCH_BYTES / Math.max(1, largest)));
    for (Layout.LiveIndex index : table.live().indexes()) {
      follow(
          tenant,
          table,
          Keyspace.index(table.id(), index.id()).below(),
          "index_entries",
          report,
          (view, state, span) -> entries(view, state, index.id(), span, entries));
    }
  }

  private interface Judge {
    Judged judge(TenantView view, TableState table, Span span);
  }

  /** Returns the size of the largest value met. */
  private int follow(
      TenantHandle tenant, TableState table, Span all, String kind, Report report, Judge judge) {
    int largest = 0;
    for (Span rest = all; rest != null; ) {
      Span span = rest;
      Judged judged =
          tenant.read(
              view -> {
                TableState now = current(view, table.name());
                return now == null || now.id() != table.id()
                    ? Judged.NOTHING
                    : judge.judge(view, now, span);
              });
      judged
          .problems()
          .forEach(problem -> report.problem("In table " + table.name() + ", " + problem + "."));
      report.counted(kind, judged.keys());
      largest = Math.max(largest, judged.largest());
      rest = judged.rest();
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

  private static Judged rows(TenantView view, TableState table, Span span) {
    record Wanted(IndexEntry entry, Values row, Bytes key) {}
    Layout layout = table.live();
    Found found = view.scan(span, false, BATCH_KEYS / (1 + layout.indexes().size()), BATCH_BYTES);
    List<String> problems = new ArrayList<>();
    List<Wanted> wanted = new ArrayList<>();
    for (Found.Item item : found.items()) {
      Bytes key = item.slot().key().from(Keyspace.rows(table.id()).key().length());
      Values row = decode(layout, item.value());
      if (row == null) {
        problems.add("the row under the key 0x" + key + " is damaged");
      } else if (!row.ordered(layout.keyPositions()).equals(key)) {
        problems.add(describe(layout, row) + " is stored under another key");
      } else {
        layout.indexes().stream()
            .filter(index -> index.state() != Layout.IndexState.BUILDING)
            .forEach(
                index -> wanted.add(new Wanted(IndexEntry.of(table, index, row, key), row, key)));
      }
    }
    List<@Nullable Bytes> held =
        view.getAll(wanted.stream().map(each -> each.entry().slot()).toList());
    for (int i = 0; i < wanted.size(); i++) {
      Wanted each = wanted.get(i);
      if (!each.key().equals(held.get(i))) {
        problems.add(
            describe(layout, each.row()) + " is missing from index " + each.entry().index().name());
      }
    }
    return judged(found, problems, span);
  }

  private static Judged entries(
      TenantView view, TableState table, int indexId, Span span, int limit) {
    Layout layout = table.live();
    Layout.LiveIndex index =
        layout.indexes().stream().filter(each -> each.id() == indexId).findAny().orElse(null);
    if (index == null) {
      return Judged.NOTHING;
    }
    Found found = view.scan(span, false, limit, BATCH_BYTES);
    List<@Nullable Bytes> rows =
        view.getAll(
            found.items().stream()
                .map(item -> Keyspace.rows(table.id()).plus(item.value()))
                .toList());
    List<String> problems = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      Found.Item item = found.items().get(i);
      Bytes stored = rows.get(i);
      Values row = stored == null ? null : decode(layout, stored);
      if (stored == null) {
        problems.add(
            "index "
                + index.name()
                + " points to the key 0x"
                + item.value()
                + ", which has no row");
      } else if (row != null
          && !IndexEntry.of(table, index, row, item.value()).slot().equals(item.slot())) {
        problems.add("index " + index.name() + " holds other values for " + describe(layout, row));
      }
    }
    return judged(found, problems, span);
  }

  private static Judged judged(Found found, List<String> problems, Span span) {
    return new Judged(
        found.items().size(),
        found.items().stream().mapToInt(item -> item.value().length()).max().orElse(0),
        problems,
        found.more() ? span.after(found.lastKey()) : null);
  }

  private static @Nullable Values decode(Layout layout, Bytes stored) {
    try {
      return RowCodec.decode(layout, stored);
    } catch (VarveException damaged) {
      return null;
    }
  }

  private static String describe(Layout layout, Values row) {
    return "the row " + row.describe(layout.keyPositions());
  }
}
