/**
 * A tenant's tables and the history of their schemas. Each change appends a new generation (a
 * numbered history entry) in the transaction that changes the table, and no number is used twice.
 */
@NullMarked
package dev.varve.catalog;

import org.jspecify.annotations.NullMarked;
