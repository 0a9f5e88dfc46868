package dev.varve.records.internal;

import dev.varve.catalog.internal.Projection;
import dev.varve.error.internal.Misfit;
import dev.varve.records.Query;
import dev.varve.records.internal.plan.Condition;
import dev.varve.records.internal.plan.Ordering;

/** A query's filter and order, resolved against a table's columns. */
record Selection(Condition condition, Ordering ordering) {
  static Selection of(Query query, Projection columns) {
    try {
      return new Selection(Condition.of(query.filter(), columns), Ordering.of(query, columns));
    } catch (Misfit misfit) {
      String table = columns.schema().name();
      throw misfit.during("query table " + table).with("table", table);
    }
  }
}
