/**
 * The limits, settings and results of events, for the service and the gRPC client. For Varve's own
 * modules only: the compatibility promise does not cover it.
 */
@NullMarked
package dev.varve.rollout.spi;

import org.jspecify.annotations.NullMarked;
