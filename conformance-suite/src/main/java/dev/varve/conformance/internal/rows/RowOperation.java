package dev.varve.conformance.internal.rows;

import static dev.varve.conformance.internal.rows.RandomRows.TABLE;

import dev.varve.records.Aggregation;
import dev.varve.records.Filter;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.Update;
import dev.varve.records.WriteBatch;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One operation on rows, as a call of a table, as steps of a batch, and as the model does it.
 *
 * @param inBatch null for a read
 */
record RowOperation(
    String description,
    Function<Table<Row>, Object> onTable,
    @Nullable UnaryOperator<WriteBatch> inBatch,
    Function<NaiveTable, Object> onModel) {
  private static final String DONE = "done";

  static RowOperation any(RandomRows random) {
    return switch (random.below(12)) {
      case 0 -> put(random.row());
      case 1 -> insertAll(random.some(2, random::row));
      case 2, 3, 4 -> update(random.update(), RandomRows.keyOf(random.row()));
      case 5 -> deleteWhere(random.narrowFilter());
      case 6 -> getAll(random.some(6, () -> RandomRows.keyOf(random.row())));
      default -> aggregate(random.aggregation());
    };
  }

  static RowOperation put(Row row) {
    return new RowOperation(
        "put " + row,
        doing(table -> table.put(row)),
        batch -> batch.put(TABLE, row),
        doing(model -> model.put(row)));
  }

  private static RowOperation insertAll(List<Row> rows) {
    return new RowOperation(
        "insert " + rows,
        doing(table -> table.insertAll(rows)),
        batch -> {
          rows.forEach(row -> batch.insert(TABLE, row));
          return batch;
        },
        doing(model -> model.insertAll(rows)));
  }

  private static RowOperation update(Update update, List<Object> key) {
    return new RowOperation(
        "update " + key + " " + update,
        table -> table.update(update, key.toArray()),
        batch -> batch.update(TABLE, update, key.toArray()),
        model -> model.update(update, key));
  }

  private static RowOperation deleteWhere(Filter filter) {
    return new RowOperation(
        "delete where " + filter,
        table -> table.deleteWhere(filter),
        batch -> batch.deleteWhere(TABLE, filter),
        model -> model.deleteWhere(filter));
  }

  private static RowOperation getAll(List<List<Object>> keys) {
    return new RowOperation(
        "get " + keys,
        table -> table.getAll(keys),
        null,
        model -> keys.stream().map(model::get).toList());
  }

  private static RowOperation aggregate(Aggregation asked) {
    return new RowOperation(
        asked.toString(), table -> table.aggregate(asked), null, model -> model.aggregate(asked));
  }

  private static <T> Function<T, Object> doing(Consumer<T> action) {
    return target -> {
      action.accept(target);
      return DONE;
    };
  }

  @Override
  public String toString() {
    return description;
  }
}
