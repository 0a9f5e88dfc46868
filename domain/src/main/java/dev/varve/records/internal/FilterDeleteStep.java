package dev.varve.records.internal;

import dev.varve.error.spi.InvalidValueException;
import dev.varve.records.WriteBatch.Step;
import dev.varve.records.internal.plan.RowPredicate;

/**
 * A batch's delete by filter, validated against its table's schema.
 *
 * @param place its place among the batch's writes, from 1
 */
record FilterDeleteStep(Step step, int place, TableBinding table, RowPredicate predicate) {
  static FilterDeleteStep of(Step step, int place, TableBinding table) {
    table.pin().forWriting();
    try {
      return new FilterDeleteStep(
          step, place, table, RowPredicate.of(step.filter(), table.pin().forQuerying()));
    } catch (InvalidValueException invalidValue) {
      throw PreparedStep.refusal(step, place, invalidValue);
    }
  }

  /** The delete of one matching row. */
  PreparedStep deleting(RowValues row) {
    return new PreparedStep(
        step, place, table, row, row.ordered(table.layout().keyPositions()), null, false, null);
  }
}
