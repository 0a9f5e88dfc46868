/**
 * A tenant's tables and the history of their schemas. History only grows on top: each change is a
 * new generation, written in the transaction that changes the table, and no number is used twice.
 */
@NullMarked
package dev.varve.catalog;

import org.jspecify.annotations.NullMarked;
