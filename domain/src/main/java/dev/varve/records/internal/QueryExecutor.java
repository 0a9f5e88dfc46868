package dev.varve.records.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.paging.Page;
import dev.varve.paging.internal.CursorCodec;
import dev.varve.paging.spi.PageSize;
import dev.varve.records.Query;
import dev.varve.records.internal.plan.IndexRange;
import dev.varve.records.internal.plan.OrderedIndexScan;
import dev.varve.records.internal.plan.QueryPlan;
import dev.varve.records.internal.plan.QueryPlanner;
import dev.varve.records.spi.QueryPageResult;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Plans a query and executes one step of it: a bounded amount of work in one snapshot. */
final class QueryExecutor {
  private static final int MAX_SORTED_ROWS = 100_000;

  /** Under a small limit, rows are read in order unless sorting would take fewer than this. */
  private static final int FEW_ROWS = 5_000;

  /** Enough for a server that has never seen the query to sort all that it may, in one page. */
  private static final int PAGE_WORK = MAX_SORTED_ROWS * 6 / 5;

  /** {@code sorting} is true if the step was spent building a {@link SortedRun}. */
  record StepResult(QueryPageResult result, long work, boolean sorting) {}

  private final String tenant;
  private final TableBinding table;
  private final Query query;
  private final ResolvedQuery resolvedQuery;
  private final QueryPlan plan;
  private final CursorCodec cursors;
  private final QueryPosition start;
  private final int wanted;

  QueryExecutor(String tenant, TableBinding table, Query query) {
    this.tenant = tenant;
    this.table = table;
    this.query = query;
    resolvedQuery = ResolvedQuery.of(query, table.pin().forQuerying());
    plan = QueryPlanner.plan(table.state(), resolvedQuery.predicate(), resolvedQuery.ordering());
    cursors = new CursorCodec("rows", tenant, table.state().id(), query);
    start = query.cursor() == null ? QueryPosition.START : position(query.cursor());
    wanted =
        (int)
            Math.min(PageSize.of(query.pageSize()), Math.max(0, query.limit() - start.returned()));
  }

  /** Returns one page. That takes one step, or several while a {@link SortedRun} is being built. */
  static QueryPageResult page(Query query, Function<Query, StepResult> stepper) {
    long work = 0;
    long examined = 0;
    for (StepResult step = stepper.apply(query);
        ;
        step = stepper.apply(query.after(step.result.page().cursor()))) {
      work += step.work;
      examined += step.result.rowsExamined();
      if (!step.sorting || work >= PAGE_WORK) {
        return new QueryPageResult(step.result.page(), step.result.plan(), examined);
      }
    }
  }

  private QueryPosition position(String cursor) {
    return cursors.decode(cursor, in -> QueryPosition.decode(in, resolvedQuery.ordering()));
  }

  /** Whether a step will probably be one short scan of an index, and the rows that it points to. */
  boolean isLookup() {
    List<OrderedIndexScan> scans = plan.inOrder();
    return scans != null
        && plan.toSort() == null
        && scans.size() == 1
        && !scans.get(0).range().path().isPrimary()
        && (query.cursor() == null || wanted <= RowExaminer.BATCH);
  }

  /** {@code end}, if given, is a cursor of the same query, past which nothing is returned. */
  StepResult step(TenantView view, SortedRunCache runs, @Nullable String end) {
    PageCollector page =
        new PageCollector(
            view,
            table,
            resolvedQuery,
            wanted,
            start.after(),
            end == null ? null : position(end).after());
    List<OrderedIndexScan> scans = plan.inOrder();
    if (scans == null || sortIsCheaper(view)) {
      return sorted(view, runs, requireNonNull(plan.toSort()), page);
    }
    boolean more =
        wanted > 0 && page.collect(new IndexScanMerger(view, scans, start.after(), wanted), false);
    return finish(page, more, 0, QueryPlan.describeInOrder(scans, table.layout()), false);
  }

  /** The first page decides, by counting the entries that a sort would read. */
  private boolean sortIsCheaper(TenantView view) {
    List<IndexRange> ranges = plan.toSort();
    if (ranges == null || query.cursor() != null) {
      return ranges != null && start.sortBegan() != 0;
    }
    int left = query.limit() <= PageSize.MAX ? FEW_ROWS : MAX_SORTED_ROWS / 2;
    for (IndexRange range : ranges) {
      if (range.onlyKey() == null) {
        ScanPage scanPage = view.scan(range.span(), false, left, 2 * PageSize.BYTES);
        left -= scanPage.items().size() + 10;
        if (scanPage.more() || left <= 0) {
          return false;
        }
      }
    }
    return true;
  }

  private StepResult sorted(
      TenantView view, SortedRunCache runs, List<IndexRange> ranges, PageCollector page) {
    String described = QueryPlan.describeSorted(ranges, table.layout());
    if (wanted == 0) {
      return finish(page, false, 0, described, false);
    }
    long began =
        start.sortBegan() != 0
            ? start.sortBegan()
            : Hash.of(requireNonNull(view.get(Keyspace.HEAD)).array()).leadingLong() | 1;
    SortedRunCache.RunKey runKey =
        new SortedRunCache.RunKey(
            tenant,
            table.stored(),
            query + " as " + table.pin().forQuerying().schema().fingerprint(),
            began);
    SortedRun run = runs.serving(runKey, start.after());
    Map<Bytes, Bytes> read = new HashMap<>();
    boolean gathered = run.gather(view, ranges, resolvedQuery.ordering(), page.examiner, read);
    if (plan.inOrder() == null && run.matches() > MAX_SORTED_ROWS) {
      throw tooManyToSort();
    }
    boolean ready = gathered && !page.examiner.isBudgetSpent();
    boolean more =
        !ready
            || page.collect(run.after(start.after(), read), true)
            || (run.isTruncated() && !page.isAtEnd());
    StepResult step = finish(page, more, began, described, !ready);
    // Also kept at the end of a range, since a commit's read check continues with the transaction's
    // next page.
    if (step.result.page().cursor() != null || page.isAtEnd()) {
      runs.keep(runKey, run);
    }
    return step;
  }

  private StepResult finish(
      PageCollector page, boolean more, long sortBegan, String described, boolean sorting) {
    long returned = start.returned() + page.rows.size();
    String cursor =
        more && returned < query.limit()
            ? cursors.encode(new QueryPosition(returned, page.reached(), sortBegan).encode())
            : null;
    return new StepResult(
        new QueryPageResult(Page.of(page.rows, cursor), described, page.examiner.rows()),
        page.examiner.work(),
        sorting);
  }

  private VarveException tooManyToSort() {
    List<String> columns = query.order().stream().map(Query.Order::column).distinct().toList();
    boolean indexable =
        IntStream.range(1, query.order().size())
            .noneMatch(
                i ->
                    query.order().get(i).isDescending()
                        && !query.order().get(i - 1).isDescending());
    return Errors.tooLarge(
            "order the rows of table " + table.name(),
            "no index gives this order, and more than the limit of 100,000 rows match",
            "Add an index on ("
                + String.join(", ", columns)
                + ")"
                + (indexable ? "" : " and let no descending column follow an ascending one")
                + ", or narrow the filter")
        .with("table", table.name());
  }
}
