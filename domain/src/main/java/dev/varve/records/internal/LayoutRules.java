package dev.varve.records.internal;

import dev.varve.catalog.internal.RowLayout;
import dev.varve.catalog.internal.RowProjection;
import dev.varve.catalog.internal.StoredColumn;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.internal.ExactConversion;
import java.util.Collection;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Checks a write against the columns that its client cannot see: those that it does not name, those
 * that the table has yet to get, and those that a rollback would restore.
 */
final class LayoutRules {
  private static final String DURING_BACKFILL = ", until the backfill in progress ends";

  private LayoutRules() {}

  /**
   * Refuses values that the table cannot keep, and fills in the old type of each retyped column.
   */
  static void completeWrite(RowLayout layout, RowValues values) {
    for (int position = layout.firstAwaited(); position < layout.columns().size(); position++) {
      StoredColumn column = layout.columns().get(position);
      if (!Objects.deepEquals(values.get(position), column.initial())) {
        throw new InvalidValueException(
                ErrorCode.INCOMPATIBLE_SCHEMA,
                "the table does not have column "
                    + column.name()
                    + " yet, so its value would be lost",
                "Leave it out, or declare the newer schema in this tenant")
            .with("column", column.name());
      }
    }
    for (RowLayout.RetypedColumn retyped : layout.retyped()) {
      Column now = layout.columns().get(retyped.position()).column();
      Column before = layout.columns().get(retyped.previousPosition()).column();
      Object value = values.get(retyped.position());
      values.set(
          retyped.previousPosition(), value == null ? null : convertBack(value, now, before));
    }
  }

  private static Object convertBack(Object value, Column now, Column before) {
    Object old = ExactConversion.convert(value, now.type(), before.type());
    if (old == null
        || !Objects.deepEquals(ExactConversion.convert(old, before.type(), now.type()), value)) {
      throw inexact(now, before.type());
    }
    return old;
  }

  /**
   * A change that is being backfilled may be rolled back, so what a client gives must also fit the
   * previous schema.
   */
  static void checkGiven(
      RowLayout layout, Collection<RowProjection.Field> given, RowValues values) {
    for (RowProjection.Field field : given) {
      checkPrevious(layout, field.position(), field.name(), values);
    }
  }

  /** A new row has only defaults in the columns that its client does not name, and each must do. */
  static void checkNewRow(RowLayout layout, RowValues values) {
    int current = layout.projection().fields().size();
    for (int position = 0; position < layout.storedColumns(); position++) {
      Column column = layout.columns().get(position).column();
      if (values.get(position) == null && column.isNotNull()) {
        throw position < current ? cannotInsert(column) : neededForRollback(column);
      }
      checkPrevious(layout, position, column.name(), values);
    }
  }

  private static void checkPrevious(RowLayout layout, int position, String name, RowValues values) {
    Column former = layout.previousColumnAt(position);
    if (former != null) {
      RowInput.fit(name + DURING_BACKFILL, former, values.get(position));
    }
    for (RowLayout.RetypedColumn retyped : layout.retyped()) {
      if (retyped.position() == position && values.get(position) == null) {
        RowInput.fit(
            name + DURING_BACKFILL,
            layout.columns().get(retyped.previousPosition()).column(),
            null);
      }
    }
  }

  /**
   * Refuses a put that hands back a value which a change of type cannot convert. Its client read
   * the value as it is stored, and the new type would take it in an altered form, as 7 for "007".
   */
  static void checkOverwrite(RowLayout layout, RowValues old, RowValues values) {
    for (RowLayout.RetypedColumn retyped : layout.retyped()) {
      Column now = layout.columns().get(retyped.position()).column();
      ColumnType before = layout.columns().get(retyped.previousPosition()).column().type();
      Object stored = old.get(retyped.previousPosition());
      if (stored != null
          && ExactConversion.convert(stored, before, now.type()) == null
          && isTakenAs(now.type(), stored, values.get(retyped.position()))) {
        throw inexact(now, before);
      }
    }
  }

  private static boolean isTakenAs(ColumnType type, Object given, @Nullable Object value) {
    try {
      return Objects.deepEquals(type.convert(given), value);
    } catch (InvalidValueException refused) {
      return false;
    }
  }

  private static InvalidValueException inexact(Column now, ColumnType before) {
    return refusal(
        now,
        "in column "
            + now.name()
            + DURING_BACKFILL
            + ", a value must convert exactly between "
            + before
            + " and "
            + now.type(),
        "Give such a value, or wait for the backfill");
  }

  static InvalidValueException cannotInsert(Column required) {
    return refusal(
        required,
        "the row is new, and the client cannot insert because it lacks column "
            + required.name()
            + ", which is required and has no default",
        "Insert it with a record that has this column, or give the column a default");
  }

  private static InvalidValueException neededForRollback(Column dropped) {
    return refusal(
        dropped,
        "the row is new, and would have no value for the required column "
            + dropped.name()
            + " if the change that drops it is rolled back",
        "Wait for the backfill to end");
  }

  private static InvalidValueException refusal(Column column, String why, String remedy) {
    InvalidValueException refusal = new InvalidValueException(why, remedy);
    refusal.with("column", column.name());
    return refusal;
  }
}
