/**
 * Re-evaluates the ledger's verdicts, from the buffered readings and never from the stored totals.
 * A reading had arrived by a verdict's time if its entry has a lower number. The ledger is read in
 * batches, so memory does not grow with it. Not public API.
 */
@NullMarked
package dev.varve.telemetry.internal.replay;

import org.jspecify.annotations.NullMarked;
