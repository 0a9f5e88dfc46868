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
import dev.varve.records.Row;
import dev.varve.records.internal.plan.Ordering;
import dev.varve.records.internal.plan.Plan;
import dev.varve.records.internal.plan.Planner;
import dev.varve.records.internal.plan.Strand;
import dev.varve.records.internal.plan.Walk;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.TenantView;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Takes a query one step on, with a bounded amount of work in one snapshot. */
final class Search {
  private static final int MAX_SORTED_ROWS = 100_000;

  /** Under a small limit, rows are read in order unless sorting would take fewer than this. */
  private static final int FEW_ROWS = 5_000;

  /** Enough for a server that has never seen the query to sort all that it may, in one page. */
  private static final int PAGE_WORK = MAX_SORTED_ROWS * 6 / 5;

  /** {@code sorting} is whether the step went into gathering a run. */
  record Step(Answer answer, long work, boolean sorting) {}

  private final String tenant;
  private final Binding table;
  private final Query query;
  private final TenantView view;
  private final SortedRuns runs;
  private final Ordering ordering;
  private final Plan plan;
  private final Cursors cursors;
  private final Position start;
  private final Examiner examiner;
  private final List<Row> rows = new ArrayList<>();
  private @Nullable Bytes end;
  private Bytes reached;

  Search(String tenant, Binding table, Query query, TenantView view, SortedRuns runs) {
    this.tenant = tenant;
    this.table = table;
    this.query = query;
    this.view = view;
    this.runs = runs;
    Selection selection = Selection.of(query, table.pin().forReading());
    ordering = selection.ordering();
    plan = Planner.plan(table.state(), selection.condition(), ordering);
    cursors = new Cursors("rows", tenant, table.state().id(), query);
    start = query.cursor() == null ? Position.START : position(query.cursor());
    examiner = new Examiner(view, table, selection.condition());
    reached = start.after();
  }

  /** One page: a step, or while a run is being gathered, several. */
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
    return cursors.decode(cursor, in -> Position.decode(in, ordering));
  }

  /** A step that returns nothing past where this cursor of the same query stands. */
  Step stepUpTo(@Nullable String cursor) {
    end = cursor == null ? null : position(cursor).after();
    return step();
  }

  Step step() {
    int wanted =
        (int)
            Math.min(PageSize.of(query.pageSize()), Math.max(0, query.limit() - start.returned()));
    List<Walk> walks = plan.inOrder();
    if (walks == null || sortIsCheaper()) {
      return sorted(requireNonNull(plan.toSort()), wanted);
    }
    boolean more = wanted > 0 && collect(new Merge(view, walks, reached, wanted), wanted, false);
    return finish(more, 0, Plan.describeInOrder(walks, table.layout()), false);
  }

  /** The first page decides, by counting the entries that a sort would read. */
  private boolean sortIsCheaper() {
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

  private Step sorted(List<Strand> strands, int wanted) {
    String described = Plan.describeSorted(strands, table.layout());
    if (wanted == 0) {
      return finish(false, 0, described, false);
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
    SortedRun run = runs.serving(name, reached);
    Map<Bytes, Bytes> read = new HashMap<>();
    boolean gathered = run.gather(view, strands, ordering, examiner, read);
    if (plan.inOrder() == null && run.matches() > MAX_SORTED_ROWS) {
      throw tooManyToSort();
    }
    boolean ready = gathered && !examiner.isSpent();
    boolean more =
        !ready || collect(run.after(reached, read), wanted, true) || (run.isCut() && !isAtEnd());
    Step step = finish(more, began, described, !ready);
    if (step.answer.page().cursor() != null) {
      runs.keep(name, run);
    }
    return step;
  }

  /** Fills the page from the source, and tells whether more may follow. */
  private boolean collect(Candidate.Source source, int wanted, boolean fromRun) {
    long bytes = 0;
    for (int batch = wanted; source.hasMore(); batch = Math.min(2 * batch, Examiner.BATCH)) {
      if (rows.size() == wanted || examiner.isSpent() || bytes >= PageSize.BYTES) {
        return !isAtEnd();
      }
      List<Candidate> candidates = source.take(Math.min(batch, Examiner.BATCH));
      IntFunction<@Nullable Bytes> fetched =
          examiner.fetch(
              candidates.stream()
                  .filter(each -> each.stored() == null)
                  .map(Candidate::rowKey)
                  .toList());
      int fetchedSoFar = 0;
      for (Candidate candidate : candidates) {
        if (end != null && candidate.sortKey().compareTo(end) > 0) {
          reached = end;
          return false;
        } else if (rows.size() == wanted || examiner.isSpent() || bytes >= PageSize.BYTES) {
          return true;
        }
        bytes +=
            admit(
                candidate,
                candidate.stored() != null ? candidate.stored() : fetched.apply(fetchedSoFar++),
                fromRun);
        reached = candidate.sortKey();
      }
    }
    return false;
  }

  /** Adds the row to the page if it matches, and returns the bytes added. */
  private int admit(Candidate candidate, @Nullable Bytes stored, boolean fromRun) {
    if (stored == null && !fromRun) {
      throw RowWriter.danglingEntry(table.state());
    } else if (stored == null) {
      examiner.countLookup();
      return 0;
    }
    Values values =
        fromRun && candidate.stored() != null ? examiner.test(stored) : examiner.examine(stored);
    // A run is older than this snapshot, so its row may have moved since.
    if (values == null || (fromRun && !ordering.keyOf(values::get).equals(candidate.sortKey()))) {
      return 0;
    }
    rows.add(values.project(table.pin().forReading()));
    return stored.length();
  }

  private boolean isAtEnd() {
    return end != null && reached.compareTo(end) >= 0;
  }

  private Step finish(boolean more, long sortBegan, String described, boolean sorting) {
    Position next = new Position(start.returned() + rows.size(), reached, sortBegan);
    String cursor = more && next.returned() < query.limit() ? cursors.encode(next.encode()) : null;
    return new Step(
        new Answer(Page.of(rows, cursor), described, examiner.rows()), examiner.work(), sorting);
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
