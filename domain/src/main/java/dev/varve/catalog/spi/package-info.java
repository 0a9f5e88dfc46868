/**
 * The catalog's results as values, which the gRPC client builds, and the count of backfills for the
 * metrics. For Varve's own modules only: the compatibility promise does not cover it.
 */
@NullMarked
package dev.varve.catalog.spi;

import org.jspecify.annotations.NullMarked;
