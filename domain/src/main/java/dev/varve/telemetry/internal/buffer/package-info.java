/**
 * What is stored of a record: its place in the buffer, its verdict's ledger entry, and the text of
 * the rules that judged it. Ingest writes these, and replay holds them against each other. Not
 * public API.
 */
@NullMarked
package dev.varve.telemetry.internal.buffer;

import org.jspecify.annotations.NullMarked;
