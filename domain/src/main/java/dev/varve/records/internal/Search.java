package dev.varve.records.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Hash;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Errors;
import dev.varve.paging.Page;
import dev.varve.paging.internal.Cursors;
import dev.varve.paging.internal.PageSize;
import dev.varve.records.Query;
import dev.varve.records.internal.plan.Plan;
import dev.varve.records.internal.plan.Planner;
import dev.varve.records.internal.plan.Strand;
import dev.varve.records.internal.plan.Walk;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.TenantView;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Plans a query and executes one step of it: a bounded amount of work in one snapshot. */
final class Search {
  private static final int MAX_SORTED_ROWS = 100_000;

  /** Under a small limit, rows are read in order unless sorting would take fewer than this. */
  private static final int FEW_ROWS = 5_000;

  /** Enough for a server that has never seen the query to sort all that it may, in one page. */
  private static final int PAGE_WORK = MAX_SORTED_ROWS * 6 / 5;

  /** {@code sorting} is true if the step was spent building a {@link SortedRun}. */
  record Step(Answer answer, long work, boolean sorting) {}

  private final String tenant;
  private final Binding table;
  private final Query query;
  private final Selection selection;
  private final Plan plan;
  private final Cursors cursors;
  private final Position start;
  private final int wanted;

  Search(String tenant, Binding table, Query query) {
    this.tenant = tenant;
    this.table = table;
    this.query = query;
    selection = Selection.of(query, table.pin().forReading());
    plan = Planner.plan(table.state(), selection.condition(), selection.ordering());
    cursors = new Cursors("rows", tenant, table.state().id(), query);
    start = query.cursor() == null ? Position.START : position(query.cursor());
    wanted =
        (int)
            Math.min(PageSize.of(query.pageSize()), Math.max(0, query.limit() - start.returned()));
  }

  /** Returns one page. That takes one step, or several while a {@link SortedRun} is being built. */
  static Answer page(Query query, Function<Query, Step> stepper) {
    long work = 0;
    long examined = 0;
    for (Step step = stepper.apply(query);
        ;
        step = stepper.apply(query.after(step.answer.page().cursor()))) {
      work += step.work;
      examined += step.answer.rowsExamined();
      if (!step.sorting || work >= PAGE_WORK) {
        return new Answer(step.answer.page(), step.answer.plan(), examined);
      }
    }
  }

  private Position position(String cursor) {
    return cursors.decode(cursor, in -> Position.decode(in, selection.ordering()));
  }

  /** Whether a step will probably be one short scan of an index, and the rows that it points to. */
  boolean isLookup() {
    List<Walk> walks = plan.inOrder();
    return walks != null
        && plan.toSort() == null
        && walks.size() == 1
        && !walks.get(0).strand().route().isPrimary()
        && (query.cursor() == null || wanted <= Examiner.BATCH);
  }

  /** {@code end}, if given, is a cursor of the same query, past which nothing is returned. */
  Step step(TenantView view, SortedRuns runs, @Nullable String end) {
    Harvest page =
        new Harvest(
            view,
            table,
            selection,
            wanted,
            start.after(),
            end == null ? null : position(end).after());
    List<Walk> walks = plan.inOrder();
    if (walks == null || sortIsCheaper(view)) {
      return sorted(view, runs, requireNonNull(plan.toSort()), page);
    }
    boolean more = wanted > 0 && page.collect(new Merge(view, walks, start.after(), wanted), false);
    return finish(page, more, 0, Plan.describeInOrder(walks, table.layout()), false);
  }

  /** The first page decides, by counting the entries that a sort would read. */
  private boolean sortIsCheaper(TenantView view) {
    List<Strand> strands = plan.toSort();
    if (strands == null || query.cursor() != null) {
      return strands != null && start.sortBegan() != 0;
    }
    int left = query.limit() <= PageSize.MAX ? FEW_ROWS : MAX_SORTED_ROWS / 2;
    for (Strand strand : strands) {
      if (strand.onlyKey() == null) {
        Found found = view.scan(strand.span(), false, left, 2 * PageSize.BYTES);
        left -= found.items().size() + 10;
        if (found.more() || left <= 0) {
          return false;
        }
      }
    }
    return true;
  }

  private Step sorted(TenantView view, SortedRuns runs, List<Strand> strands, Harvest page) {
    String described = Plan.describeSorted(strands, table.layout());
    if (wanted == 0) {
      return finish(page, false, 0, described, false);
    }
    long began =
        start.sortBegan() != 0
            ? start.sortBegan()
            : Hash.of(requireNonNull(view.get(Keyspace.HEAD)).array()).leadingLong() | 1;
    SortedRuns.Name name =
        new SortedRuns.Name(
            tenant,
            table.stored(),
            query + " as " + table.pin().forReading().schema().fingerprint(),
            began);
    SortedRun run = runs.serving(name, start.after());
    Map<Bytes, Bytes> read = new HashMap<>();
    boolean gathered = run.gather(view, strands, selection.ordering(), page.examiner, read);
    if (plan.inOrder() == null && run.matches() > MAX_SORTED_ROWS) {
      throw tooManyToSort();
    }
    boolean ready = gathered && !page.examiner.isSpent();
    boolean more =
        !ready
            || page.collect(run.after(start.after(), read), true)
            || (run.isCut() && !page.isAtEnd());
    Step step = finish(page, more, began, described, !ready);
    // Also kept at the end of a range, since a commit's read check continues with the transaction's
    // next page.
    if (step.answer.page().cursor() != null || page.isAtEnd()) {
      runs.keep(name, run);
    }
    return step;
  }

  private Step finish(
      Harvest page, boolean more, long sortBegan, String described, boolean sorting) {
    long returned = start.returned() + page.rows.size();
    String cursor =
        more && returned < query.limit()
            ? cursors.encode(new Position(returned, page.reached(), sortBegan).encode())
            : null;
    return new Step(
        new Answer(Page.of(page.rows, cursor), described, page.examiner.rows()),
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
