/**
 * Tables as they are stored: their state, their history, and the decisions that change them.
 * Columns and indexes have ids that are never used twice, so most changes rewrite no row. Not
 * public API.
 */
@NullMarked
package dev.varve.catalog.internal;

import org.jspecify.annotations.NullMarked;
