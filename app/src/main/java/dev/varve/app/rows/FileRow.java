package dev.varve.app.rows;

import dev.varve.records.Row;

/** A row, the line on which it starts, and about how long it is in its file. */
public record FileRow(Row row, long line, long characters) {}
