package dev.varve.records.internal;

import dev.varve.catalog.internal.RowProjection;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.records.Query;
import dev.varve.records.internal.plan.RowOrdering;
import dev.varve.records.internal.plan.RowPredicate;

/** A query's filter and order, resolved against a table's columns. */
record ResolvedQuery(RowPredicate predicate, RowOrdering ordering) {
  static ResolvedQuery of(Query query, RowProjection columns) {
    try {
      return new ResolvedQuery(
          RowPredicate.of(query.filter(), columns), RowOrdering.of(query, columns));
    } catch (InvalidValueException invalidValue) {
      String table = columns.schema().name();
      throw invalidValue.during("query table " + table).with("table", table);
    }
  }
}
