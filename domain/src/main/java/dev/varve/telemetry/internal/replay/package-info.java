/**
 * Judges the ledger's verdicts again, from the buffered records and never from the stored totals. A
 * record had arrived by a verdict's time if its entry has a lower number. The ledger is taken a
 * stretch at a time, so memory does not grow with it. Not public API.
 */
@NullMarked
package dev.varve.telemetry.internal.replay;

import org.jspecify.annotations.NullMarked;
