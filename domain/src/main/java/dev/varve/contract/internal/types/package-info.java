/**
 * Lint rules for how SQLite columns hold ids, times, JSON and booleans. What a column is for is
 * told from its name, type, default and checks, never from a comment.
 */
@NullMarked
package dev.varve.contract.internal.types;

import org.jspecify.annotations.NullMarked;
