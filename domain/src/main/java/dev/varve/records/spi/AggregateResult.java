package dev.varve.records.spi;

import dev.varve.records.Totals;

/** An aggregation's totals, with a description of the plan and the number of rows examined. */
public record AggregateResult(Totals totals, String plan, long rowsExamined) {}
