/**
 * Rows as CSV, for the command line and HTTP. Whatever is written here, {@code record put} reads
 * back as equal rows, and a spreadsheet runs none of it as a formula.
 */
@NullMarked
package dev.varve.app.csv;

import org.jspecify.annotations.NullMarked;
