/**
 * Reads rows and readings from JSON, JSON Lines and CSV files. This package only normalises how a
 * value is written; the domain decides whether the value fits its column.
 */
@NullMarked
package dev.varve.app.input.rows;

import org.jspecify.annotations.NullMarked;
