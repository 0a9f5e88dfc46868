package dev.varve.records.spi;

import dev.varve.paging.Page;
import dev.varve.records.Row;

/** One page of a query's rows, with a description of the plan and the number of rows examined. */
public record QueryPageResult(Page<Row> page, String plan, long rowsExamined) {}
