package dev.varve.app.input.rows;

import dev.varve.records.Row;

/** A row from a file, with the line on which it starts and its approximate length in characters. */
public record FileRow(Row row, long line, long characters) {}
