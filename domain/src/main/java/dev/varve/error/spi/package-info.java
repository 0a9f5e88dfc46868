/**
 * Builds errors in the one form that all messages have, and holds the limits that every interface
 * enforces. For Varve's own modules only: the compatibility promise does not cover it.
 */
@NullMarked
package dev.varve.error.spi;

import org.jspecify.annotations.NullMarked;
