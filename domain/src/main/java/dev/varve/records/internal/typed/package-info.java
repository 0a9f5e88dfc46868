/**
 * Rows as Java records, and an application's values as those of columns. All of it runs on the
 * caller's side. A stored value is read whole or refused: nothing is rounded or left out.
 */
@NullMarked
package dev.varve.records.internal.typed;

import org.jspecify.annotations.NullMarked;
