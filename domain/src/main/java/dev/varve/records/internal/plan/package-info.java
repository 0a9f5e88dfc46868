/**
 * Decides how to answer a query, and reads nothing. A plan only narrows what is read: every row is
 * still tested against the whole filter, so a poor plan is slow and never wrong.
 */
@NullMarked
package dev.varve.records.internal.plan;

import org.jspecify.annotations.NullMarked;
