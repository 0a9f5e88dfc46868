package dev.varve.records.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.internal.RowLayout;
import dev.varve.catalog.internal.RowProjection;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.VarveException;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.records.Row;
import dev.varve.records.WriteBatch.Step;
import dev.varve.schema.Column;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import java.util.Collection;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One put, delete or condition of a write batch, validated against its table's schema.
 *
 * @param place its place among the batch's writes, or its conditions, from 1
 * @param values at least those of the key
 * @param image what a put stores if there is no older row to keep values from
 * @param afterDelete whether its batch deletes the row first, which leaves no values to keep
 */
record PreparedStep(
    Step step,
    int place,
    TableBinding table,
    RowValues values,
    Bytes key,
    @Nullable RowImage image,
    boolean afterDelete) {
  static PreparedStep of(Step step, int place, TableBinding table) {
    RowLayout layout = table.layout();
    RowProjection projection = isWrite(step) ? table.pin().forWriting() : table.pin().forEither();
    Row row = step.row();
    try {
      RowValues values =
          row == null
              ? RowInput.key(projection, layout.columns().size(), step.key())
              : RowInput.row(
                  projection,
                  layout.columns().size(),
                  position -> layout.columns().get(position).column(),
                  row);
      Bytes key =
          RowInput.withinLimit(
              values.ordered(layout.keyPositions()), layout.keyPositions().size(), "its key");
      if (row == null) {
        return new PreparedStep(step, place, table, values, key, null, false);
      }
      checkAgainstPreviousSchema(layout, projection, values);
      return new PreparedStep(
          step, place, table, values, key, RowImage.of(table.state(), values, key), false);
    } catch (InvalidValueException invalidValue) {
      throw refusal(step, place, invalidValue);
    }
  }

  static boolean isWrite(Step step) {
    return step.kind() == Step.Kind.PUT || step.kind() == Step.Kind.DELETE;
  }

  /**
   * A change that is being backfilled may be rolled back, so a write must also satisfy the previous
   * schema.
   */
  private static void checkAgainstPreviousSchema(
      RowLayout layout, RowProjection projection, RowValues values) {
    for (RowProjection.Field field : projection.fields()) {
      Column former = layout.previousColumnAt(field.position());
      if (former != null) {
        RowInput.fit(
            field.name() + ", until the backfill in progress ends",
            former,
            values.get(field.position()));
      }
    }
  }

  /** This write in place of an earlier one of its batch to the same row. */
  PreparedStep after(PreparedStep earlier) {
    return new PreparedStep(
        step, place, table, values, key, image, earlier.afterDelete || earlier.image == null);
  }

  TypedKey typedKey() {
    return table.rowSlot(key);
  }

  /** The row that has this step's key now. */
  @Nullable RowValues stored(TenantView view) {
    Bytes stored = view.get(typedKey());
    return stored == null ? null : RowCodec.decode(table.layout(), stored);
  }

  /**
   * What this put stores over {@code old}. Columns that the client's schema lacks keep their old
   * values.
   */
  RowImage imageOver(@Nullable RowValues old) {
    Collection<RowProjection.Field> known = table.pin().forWriting().fields();
    int positions = table.layout().columns().size();
    if (old == null || afterDelete || known.size() == positions) {
      return requireNonNull(image);
    }
    RowValues merged = new RowValues(positions);
    IntStream.range(0, positions).forEach(position -> merged.set(position, old.get(position)));
    known.forEach(field -> merged.set(field.position(), values.get(field.position())));
    try {
      return RowImage.of(table.state(), merged, key);
    } catch (InvalidValueException invalidValue) {
      throw refusal(invalidValue);
    }
  }

  String describeKey() {
    return values.describe(table.layout().keyPositions());
  }

  VarveException refusal(InvalidValueException invalidValue) {
    return refusal(step, place, invalidValue);
  }

  private static VarveException refusal(Step step, int place, InvalidValueException invalidValue) {
    String what =
        switch (step.kind()) {
          case PUT -> "put a row in table ";
          case DELETE -> "delete a row from table ";
          default -> "meet a condition on table ";
        };
    return invalidValue
        .during(what + step.table())
        .with("table", step.table())
        .with(isWrite(step) ? "row" : "condition", place);
  }
}
