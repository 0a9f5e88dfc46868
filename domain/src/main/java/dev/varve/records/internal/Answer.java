package dev.varve.records.internal;

import dev.varve.paging.Page;
import dev.varve.records.Row;

/** A page of a query, and what it took. */
public record Answer(Page<Row> page, String plan, long rowsExamined) {}
