/**
 * Holds the operations on rows to a naive model: a list of rows, with no index, plan or encoding.
 * The model shares no code with Varve, so a fault that every backend has is found too.
 */
@NullMarked
package dev.varve.conformance.internal.rows;

import org.jspecify.annotations.NullMarked;
