/**
 * Rule files, signing keys and telemetry results as values, for the commands, the service and the
 * gRPC client. For Varve's own modules only: the compatibility promise does not cover it.
 */
@NullMarked
package dev.varve.telemetry.spi;

import org.jspecify.annotations.NullMarked;
