package dev.varve.conformance.internal.rows;

import static dev.varve.conformance.internal.rows.RandomRows.TABLE;
import static dev.varve.error.ErrorCode.NOT_FOUND;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.conformance.internal.product.CallOutcomes;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.Transaction;
import dev.varve.records.WriteBatch;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Runs random operations alone, in batches and in transactions, and requires the results, error
 * codes and rows of a {@link NaiveTable}. Halfway, the table's schema changes, and the operations
 * go on as an old client's.
 */
public final class RowOperationsCheck {
  private static final int FIRST_ROWS = 30;
  private static final int STEPS = 60;

  private final RandomRows random;
  private final Tenant tenant;
  private final TableSchema schema;
  private NaiveTable model = new NaiveTable();

  private RowOperationsCheck(long seed, Tenant tenant) {
    random = new RandomRows(seed);
    this.tenant = tenant;
    schema = random.schema();
  }

  public static void check(long seed, Function<Varve.Builder, Varve> open) {
    try (Varve varve = open.apply(Varve.builder())) {
      varve.tenants().create("a");
      new RowOperationsCheck(seed, varve.tenant("a")).run();
    }
  }

  private void run() {
    tenant.catalog().ensure(schema);
    for (int i = 0; i < FIRST_ROWS / 3; i++) {
      inBatch(Stream.generate(random::row).limit(3).map(RowOperation::put).toList());
    }
    for (int step = 0; step < STEPS; step++) {
      if (step == STEPS / 2) {
        Column added = Column.of("added", ColumnType.INT32).notNull().withDefault(7);
        tenant.catalog().ensure(schema.toBuilder().column(added).build());
      }
      List<RowOperation> operations = random.some(5, () -> RowOperation.any(random));
      switch (random.below(4)) {
        case 0 -> inBatch(operations.stream().filter(each -> each.inBatch() != null).toList());
        case 1 -> inTransaction(operations);
        default -> operations.forEach(this::alone);
      }
      assertThat(pinned(tenant.table(TABLE)).query(Query.all()).toList())
          .as("the rows after %s", operations)
          .isEqualTo(model.inKeyOrder());
    }
  }

  private Table<Row> pinned(Table<Row> table) {
    return table.pinnedTo(schema.fingerprint());
  }

  private void alone(RowOperation operation) {
    compare(
        operation,
        () -> operation.onTable().apply(pinned(tenant.table(TABLE))),
        operation.onModel());
  }

  private void inTransaction(List<RowOperation> operations) {
    Function<Transaction, Object> work =
        transaction ->
            operations.stream()
                .map(each -> each.onTable().apply(pinned(transaction.table(TABLE))))
                .toList();
    compare(
        "a transaction of " + operations,
        () -> tenant.fromTransaction(work),
        next -> operations.stream().map(each -> each.onModel().apply(next)).toList());
  }

  /** Compares the rows that the updates return. In a batch, an update's row must exist. */
  private void inBatch(List<RowOperation> writes) {
    WriteBatch batch = new WriteBatch().pin(TABLE, schema.fingerprint());
    for (RowOperation write : writes) {
      batch = Objects.requireNonNull(write.inBatch()).apply(batch);
    }
    WriteBatch whole = batch;
    compare(
        "a batch of " + writes,
        () -> tenant.write(whole).updated(),
        next -> {
          List<Object> updated = new ArrayList<>();
          for (RowOperation write : writes) {
            if (write.onModel().apply(next) instanceof Optional<?> row) {
              NaiveTable.require(row.isPresent(), NOT_FOUND);
              updated.add(row.orElseThrow());
            }
          }
          return updated;
        });
  }

  /** The model's work takes effect whole or not at all. */
  private void compare(
      Object what, Supplier<Object> onVarve, Function<NaiveTable, Object> onModel) {
    String expected =
        CallOutcomes.of(
            what,
            () -> {
              NaiveTable next = model.copy();
              Object result = onModel.apply(next);
              next.requireUniqueSerials();
              model = next;
              return result;
            });
    assertThat(CallOutcomes.of(what, onVarve)).as("%s", what).isEqualTo(expected);
  }
}
