package dev.varve.records.internal;

import dev.varve.catalog.internal.RowProjection;
import dev.varve.commit.internal.CommitContext;
import dev.varve.commit.internal.MultiCommitOperation;
import dev.varve.commit.internal.ReceiptCodec;
import dev.varve.commit.internal.TenantChange;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.paging.Page;
import dev.varve.paging.spi.PageSize;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.WriteBatch;
import dev.varve.records.internal.plan.RowPredicate;
import dev.varve.records.spi.TableRef;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Deletes the rows that match a filter, one page in each commit. The commit tests each row again,
 * so a row that has stopped matching stays. No progress is stored: the rows that still match are
 * the work that is left.
 */
final class FilterDeletion {
  private final TenantHandle tenant;
  private final TableBindingCache bindings;
  private final TableRef table;
  private final Filter filter;
  private long deleted;

  FilterDeletion(TenantHandle tenant, TableBindingCache bindings, TableRef table, Filter filter) {
    this.tenant = tenant;
    this.bindings = bindings;
    this.table = table;
    this.filter = filter;
  }

  /** Returns how many rows it deleted. {@code pages} answers a query on the table. */
  long run(Function<Query, Page<Row>> pages) {
    Optional<Long> earlier = tenant.findOwnReceipt(request(), ReceiptCodec.COUNT);
    if (earlier.isPresent()) {
      return earlier.get();
    }
    return new MultiCommitOperation(tenant, "deleting the rows")
        .run(
            steps -> {
              Query query = Query.where(filter).pageSize(PageSize.MAX);
              Page<Row> page = pages.apply(query);
              for (; page.cursor() != null; page = pages.apply(query.after(page.cursor()))) {
                if (!page.items().isEmpty()) {
                  delete(steps, page.items(), false);
                }
              }
              delete(steps, page.items(), true);
              return deleted;
            });
  }

  private ByteWriter request() {
    return new ByteWriter().text("delete").text(table.toString()).text(filter.toString());
  }

  /** The last commit also stores the total under the idempotency key, if there is one. */
  private void delete(TenantHandle steps, List<Row> rows, boolean last) {
    long before = deleted;
    TenantChange<Long> change = commit -> before + deleteMatching(commit, rows);
    try {
      deleted =
          last ? steps.commitOnce(this::request, ReceiptCodec.COUNT, change) : steps.commit(change);
    } catch (VarveException refusal) {
      // Index entries count toward a commit's size, and a page does not show them.
      if (refusal.code() != ErrorCode.TOO_LARGE || rows.size() < 2) {
        throw refusal;
      }
      delete(steps, rows.subList(0, rows.size() / 2), false);
      delete(steps, rows.subList(rows.size() / 2, rows.size()), last);
    }
  }

  private long deleteMatching(CommitContext commit, List<Row> rows) {
    TableBinding binding = bindings.confirmed(tenant, table, commit.keys());
    RowProjection columns = binding.pin().forWriting();
    RowPredicate predicate =
        ResolvedQuery.of(Query.where(filter), binding.pin().forQuerying()).predicate();
    WriteBatch batch = new WriteBatch();
    for (Row row : rows) {
      batch.delete(table.name(), columns.key().stream().map(key -> row.get(key.name())).toArray());
    }
    PreparedBatch candidates = new PreparedBatch(batch, Map.of(), any -> binding);
    commit.keys().getAll(candidates.reads());
    PreparedBatch matching =
        candidates.keeping(
            step -> {
              RowValues stored = step.stored(commit.keys());
              return stored != null && predicate.holds(stored::get);
            });
    return new RowWriter(commit).write(matching).deleted();
  }
}
