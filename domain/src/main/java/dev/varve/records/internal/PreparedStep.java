package dev.varve.records.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.internal.RowLayout;
import dev.varve.catalog.internal.RowProjection;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.VarveException;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.records.Row;
import dev.varve.records.Update;
import dev.varve.records.WriteBatch.Step;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import java.util.Collection;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One write to a row, or one condition, of a write batch, validated against its table's schema.
 *
 * @param place its place among the batch's writes, or its conditions, from 1
 * @param values at least those of the key
 * @param image what a put stores if there is no older row to keep values from
 * @param complete whether the image is final, as when its batch deletes the row first
 * @param update null unless it is an update
 */
record PreparedStep(
    Step step,
    int place,
    TableBinding table,
    RowValues values,
    Bytes key,
    @Nullable RowImage image,
    boolean complete,
    @Nullable RowUpdate update) {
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
        return new PreparedStep(
            step, place, table, values, key, null, false, updateOf(step, table));
      }
      LayoutRules.checkGiven(layout, projection.fields(), values);
      return new PreparedStep(
          step, place, table, values, key, RowImage.of(table.state(), values, key), false, null);
    } catch (InvalidValueException invalidValue) {
      throw refusal(step, place, invalidValue);
    }
  }

  /** An update tests and returns the row, so its caller must also be able to read the table. */
  private static @Nullable RowUpdate updateOf(Step step, TableBinding table) {
    Update update = step.update();
    return update == null
        ? null
        : new RowUpdate(
            update,
            table.pin().forQuerying(),
            position -> table.layout().columns().get(position).column());
  }

  static boolean isWrite(Step step) {
    return switch (step.kind()) {
      case PUT, DELETE, INSERT, UPDATE, DELETE_WHERE -> true;
      case REQUIRE_PRESENT, REQUIRE_ABSENT, REQUIRE_ETAG -> false;
    };
  }

  /** This write in place of an earlier one of its batch to the same row. */
  PreparedStep after(PreparedStep earlier) {
    return earlier.complete || earlier.image == null
        ? new PreparedStep(
            step, place, table, values, key, image == null ? null : imageOver(null), true, null)
        : this;
  }

  /** This write, resolved to a put of exactly this row. */
  PreparedStep storing(RowImage row) {
    return new PreparedStep(step, place, table, row.values(), key, row, true, null);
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
    if (complete || known.size() == positions) {
      return requireNonNull(image);
    }
    try {
      if (old == null) {
        LayoutRules.checkNewRow(table.layout(), values);
        return requireNonNull(image);
      }
      LayoutRules.checkOverwrite(table.layout(), old, values);
      RowValues merged = new RowValues(positions);
      IntStream.range(0, positions).forEach(position -> merged.set(position, old.get(position)));
      known.forEach(field -> merged.set(field.position(), values.get(field.position())));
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

  static VarveException refusal(Step step, int place, InvalidValueException invalidValue) {
    String what =
        switch (step.kind()) {
          case PUT -> "put a row in table ";
          case INSERT -> "insert a row into table ";
          case UPDATE -> "update a row of table ";
          case DELETE_WHERE -> "delete from table ";
          case DELETE -> "delete a row from table ";
          default -> "meet a condition on table ";
        };
    return invalidValue
        .during(what + step.table())
        .with("table", step.table())
        .with(isWrite(step) ? "row" : "condition", place);
  }
}
