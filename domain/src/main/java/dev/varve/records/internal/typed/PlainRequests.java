package dev.varve.records.internal.typed;

import static java.util.Objects.requireNonNull;

import dev.varve.error.VarveException;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.records.Aggregation;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Update;
import dev.varve.records.WriteBatch;
import dev.varve.records.spi.OperationJson;
import dev.varve.records.spi.ValueConverters;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Applies {@link PlainValues} to every value in a row, key, filter or batch. It runs on the
 * caller's side, so neither the store nor a service meets an application's classes.
 */
public record PlainRequests(PlainValues values) {
  public PlainRequests(ValueConverters converters) {
    this(new PlainValues(converters));
  }

  Object[] key(Object[] key) {
    return Stream.of(key).map(values::of).toArray();
  }

  List<Row> rows(List<Row> rows) {
    List<Row> plain = new ArrayList<>(rows.size());
    for (Row row : rows) {
      try {
        plain.add(row(row));
      } catch (VarveException refusal) {
        throw refusal.with("row", plain.size() + 1);
      }
    }
    return plain;
  }

  /** Most rows need no change, and are not copied. */
  @SuppressWarnings("ReferenceEquality")
  private Row row(Row row) {
    Map<String, @Nullable Object> changed = null;
    for (Map.Entry<String, @Nullable Object> cell : row.toMap().entrySet()) {
      Object plain = value(cell.getKey(), cell.getValue());
      if (plain != cell.getValue()) {
        changed = changed == null ? new LinkedHashMap<>(row.toMap()) : changed;
        changed.put(cell.getKey(), plain);
      }
    }
    return changed == null ? row : Row.of(changed);
  }

  private @Nullable Object value(String column, @Nullable Object value) {
    try {
      return values.of(value);
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.at("in column " + column).with("column", column);
    } catch (VarveException refusal) {
      throw refusal.with("column", column);
    }
  }

  Update update(Update update) {
    Map<String, @Nullable Object> amounts =
        new LinkedHashMap<>(row(Row.of(update.amounts())).toMap());
    // gRPC would widen a float to a double, and so turn 0.1f into 0.10000000149011612.
    amounts.replaceAll((column, amount) -> amount instanceof Float ? amount.toString() : amount);
    Update plain = Update.of(row(Row.of(update.values())).toMap(), amounts);
    return update.condition() == null ? plain : plain.onlyIf(filter(update.condition()));
  }

  Aggregation aggregation(Aggregation given) {
    return given.filter() == null
        ? given
        : OperationJson.aggregation(
            filter(given.filter()),
            given.sums(),
            given.minimums(),
            given.maximums(),
            given.groupBy());
  }

  Query query(Query query) {
    if (query.filter() == null) {
      return query;
    }
    Query plain = Query.where(filter(query.filter()));
    for (Query.Order order : query.order()) {
      plain =
          order.isDescending()
              ? plain.orderByDescending(order.column())
              : plain.orderBy(order.column());
    }
    return plain.limit(query.limit()).pageSize(query.pageSize()).after(query.cursor());
  }

  Filter filter(Filter filter) {
    List<Filter> operands = filter.operands().stream().map(this::filter).toList();
    return switch (filter.kind()) {
      case AND -> Filter.and(operands);
      case OR -> Filter.or(operands);
      case NOT -> Filter.not(operands.get(0));
      case IS_NULL -> filter;
      default -> comparison(filter, requireNonNull(filter.column()));
    };
  }

  /** Null equals nothing, as in SQL, but an empty {@code Optional} finds the rows that hold one. */
  private Filter comparison(Filter filter, String column) {
    List<@Nullable Object> present = new ArrayList<>();
    for (Object value : filter.values()) {
      if (!Optional.empty().equals(value)) {
        present.add(value(column, value));
      }
    }
    if (filter.kind() == Filter.Kind.IN) {
      Filter in = Filter.in(column, present);
      return present.size() == filter.values().size() ? in : Filter.or(Filter.isNull(column), in);
    } else if (!present.isEmpty()) {
      return Filter.compare(filter.kind(), column, present.get(0));
    }
    return switch (filter.kind()) {
      case EQ -> Filter.isNull(column);
      case NE -> Filter.not(Filter.isNull(column));
      default -> Filter.compare(filter.kind(), column, null);
    };
  }

  public WriteBatch batch(WriteBatch batch) {
    WriteBatch plain = new WriteBatch();
    batch.pins().forEach(plain::pin);
    for (WriteBatch.Step step : batch.steps()) {
      plain = withStep(plain, step);
    }
    return plain;
  }

  private WriteBatch withStep(WriteBatch batch, WriteBatch.Step step) {
    String table = step.table();
    Object[] key = key(step.key().toArray());
    return switch (step.kind()) {
      case PUT -> batch.put(table, row(requireNonNull(step.row())));
      case INSERT -> batch.insert(table, row(requireNonNull(step.row())));
      case UPDATE -> batch.update(table, update(requireNonNull(step.update())), key);
      case DELETE_WHERE ->
          step.filter() == null
              ? batch.deleteAll(table)
              : batch.deleteWhere(table, filter(step.filter()));
      case DELETE -> batch.delete(table, key);
      case REQUIRE_PRESENT -> batch.requirePresent(table, key);
      case REQUIRE_ABSENT -> batch.requireAbsent(table, key);
      case REQUIRE_ETAG -> batch.requireEtag(table, requireNonNull(step.etag()), key);
    };
  }
}
