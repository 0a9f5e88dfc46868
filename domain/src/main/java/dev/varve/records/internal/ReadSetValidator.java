package dev.varve.records.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.WriteBatch;
import dev.varve.records.spi.RangeRead;
import dev.varve.storage.internal.TenantView;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Checks at commit that a batch's conditions hold, and that the query ranges that a transaction
 * read are unchanged. A difference is a {@code conflict}.
 */
final class ReadSetValidator {
  /** What each row that must be examined again counts toward the size of the transaction. */
  static final int EXAMINED_ROW_BYTES = 64;

  private final String tenant;
  private final TenantView view;
  private @Nullable SortedRunCache runs;
  private long size;

  /** {@code size} is that of the transaction without its ranges. */
  ReadSetValidator(String tenant, TenantView view, long size) {
    this.tenant = tenant;
    this.view = view;
    this.size = size;
  }

  /** The size of the transaction, with the ranges that have been checked. */
  long size() {
    return size;
  }

  void require(PreparedStep condition) {
    String fault = fault(condition, condition.stored(view));
    if (fault != null) {
      throw condition.refusal(
          new InvalidValueException(
              ErrorCode.CONFLICT,
              "the row " + condition.describeKey() + " " + fault,
              "Read it again and retry"));
    }
  }

  private static @Nullable String fault(PreparedStep condition, @Nullable RowValues found) {
    WriteBatch.Step.Kind kind = condition.step().kind();
    if (kind == WriteBatch.Step.Kind.REQUIRE_ABSENT) {
      return found == null ? null : "exists";
    } else if (found == null) {
      return "does not exist";
    }
    boolean holds =
        kind == WriteBatch.Step.Kind.REQUIRE_PRESENT
            || found
                .project(condition.table().pin().forReading())
                .etag()
                .equals(condition.step().etag());
    return holds ? null : "has changed";
  }

  void require(RangeRead read, TableBinding table) {
    // Uses a private cache, since a shared sorted run may predate the writes in this view.
    runs = runs == null ? new SortedRunCache() : runs;
    List<Row> rows = new ArrayList<>();
    QueryExecutor.StepResult step;
    Query query = read.query();
    do {
      step = new QueryExecutor(tenant, table, query).step(view, runs, read.end());
      size =
          PreparedBatch.checkSize(size + EXAMINED_ROW_BYTES * (1 + step.result().rowsExamined()));
      rows.addAll(step.result().page().items());
      query = query.after(step.result().page().cursor());
    } while (query.cursor() != null);
    if (!RangeRead.digestOf(rows).equals(read.digest())) {
      throw Errors.cannot(
              ErrorCode.CONFLICT,
              "commit the transaction",
              "the rows that it queried in table " + table.name() + " have changed",
              "Run it again")
          .with("table", table.name());
    }
  }
}
