package dev.varve.records;

import dev.varve.error.internal.Errors;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Which rows to read, and how many at a time. Immutable. */
public final class Query {
  private long limit = Long.MAX_VALUE;
  private int pageSize;
  private @Nullable String cursor;

  private Query() {}

  /** Every row, in the order of the primary key. */
  public static Query all() {
    return new Query();
  }

  /** Caps the whole result, over all its pages. */
  public Query limit(long rows) {
    if (rows < 0) {
      throw Errors.invalid("use a limit of " + rows, "it is negative", "Give 0 or more");
    }
    return with(copy -> copy.limit = rows);
  }

  /** Caps one page. 0 means 64, and a page never holds more than 1,024. */
  public Query pageSize(int rows) {
    return with(copy -> copy.pageSize = rows);
  }

  /** Continues from a page's cursor; null starts over. */
  public Query after(@Nullable String pageCursor) {
    return with(copy -> copy.cursor = pageCursor);
  }

  private Query with(Consumer<Query> change) {
    Query copy = new Query();
    copy.limit = limit;
    copy.pageSize = pageSize;
    copy.cursor = cursor;
    change.accept(copy);
    return copy;
  }

  /** {@link Long#MAX_VALUE} if there is none. */
  public long limit() {
    return limit;
  }

  public int pageSize() {
    return pageSize;
  }

  public @Nullable String cursor() {
    return cursor;
  }
}
