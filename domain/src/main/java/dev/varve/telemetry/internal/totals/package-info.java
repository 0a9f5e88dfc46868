/**
 * A subject's totals over time, as a B+ tree of running sums. A window is the difference of two
 * running sums, so it costs two descents whatever its length, and a late reading costs one, like
 * any other. The totals are derived from the readings and can always be rebuilt. Not public API.
 */
@NullMarked
package dev.varve.telemetry.internal.totals;

import org.jspecify.annotations.NullMarked;
