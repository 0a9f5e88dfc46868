package dev.varve.records;

import dev.varve.encoding.spi.ValueText;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.records.spi.QueryJson;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which rows to read, in what order, and how many at a time. Immutable. */
public final class Query {
  /** One column of an order. Null is the least value. */
  public static final class Order {
    private final String column;
    private final boolean descending;

    private Order(String column, boolean descending) {
      this.column = column;
      this.descending = descending;
    }

    public String column() {
      return column;
    }

    public boolean isDescending() {
      return descending;
    }

    @Override
    public String toString() {
      return ValueText.literal(column) + (descending ? " descending" : "");
    }
  }

  private @Nullable Filter filter;
  private List<Order> order = List.of();
  private long limit = Long.MAX_VALUE;
  private int pageSize;
  private @Nullable String cursor;

  private Query() {}

  /** Every row, in the order of the primary key. */
  public static Query all() {
    return new Query();
  }

  /** The rows for which the filter is true, in the order of the primary key. */
  public static Query where(Filter filter) {
    return all().with(copy -> copy.filter = filter);
  }

  /**
   * Reads the JSON form: {@code where}, {@code order_by}, {@code limit}, {@code page_size} and
   * {@code cursor}.
   */
  public static Query parse(String json) {
    return QueryJson.parse(json);
  }

  /**
   * Orders by this column, after those already named. The primary key, ascending, breaks ties. An
   * order that no index gives is sorted, for up to 100,000 matching rows.
   */
  public Query orderBy(String column) {
    return then(new Order(column, false));
  }

  /** {@link #orderBy}, greatest first. */
  public Query orderByDescending(String column) {
    return then(new Order(column, true));
  }

  private Query then(Order next) {
    if (order.size() == VarveLimits.COLUMNS) {
      throw Errors.tooLarge(
          "order the rows",
          "the order is past the limit of 1,000 columns",
          "Name each column once");
    }
    return with(copy -> copy.order = Stream.concat(order.stream(), Stream.of(next)).toList());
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

  /**
   * Continues from a page's cursor; null starts over. A cursor works on any server, but only with
   * the tenant, table, filter, order and limit that it came from.
   */
  public Query after(@Nullable String pageCursor) {
    return with(copy -> copy.cursor = pageCursor);
  }

  private Query with(Consumer<Query> change) {
    Query copy = new Query();
    copy.filter = filter;
    copy.order = order;
    copy.limit = limit;
    copy.pageSize = pageSize;
    copy.cursor = cursor;
    change.accept(copy);
    return copy;
  }

  /** Null if every row is selected. */
  public @Nullable Filter filter() {
    return filter;
  }

  public List<Order> order() {
    return order;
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

  /** What the query selects, without its paging. */
  @Override
  public String toString() {
    return (filter == null ? "all" : "where " + filter)
        + (order.isEmpty() ? "" : " order by " + order)
        + (limit == Long.MAX_VALUE ? "" : " limit " + limit);
  }
}
