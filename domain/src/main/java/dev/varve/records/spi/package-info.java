/**
 * The four operations that tables and transactions are built on (schema, get, page and write),
 * which the gRPC service exposes and its client implements. For Varve's own modules only: the
 * compatibility promise does not cover it.
 */
@NullMarked
package dev.varve.records.spi;

import org.jspecify.annotations.NullMarked;
