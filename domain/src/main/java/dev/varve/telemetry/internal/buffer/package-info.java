/**
 * What is stored for a reading: the reading itself, its verdict's ledger entry, and the text of the
 * rules that judged it. Ingest writes these, and re-evaluation checks them against each other. Not
 * public API.
 */
@NullMarked
package dev.varve.telemetry.internal.buffer;

import org.jspecify.annotations.NullMarked;
