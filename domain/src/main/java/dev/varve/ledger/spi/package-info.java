/**
 * The ledger's entries and results as values and as JSON, for the service, the gRPC client and the
 * conformance suite. For Varve's own modules only: the compatibility promise does not cover it.
 */
@NullMarked
package dev.varve.ledger.spi;

import org.jspecify.annotations.NullMarked;
