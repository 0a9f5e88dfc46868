/**
 * A tenant's settings, usage and request rate, for the commands, the service and the gRPC client.
 * For Varve's own modules only: the compatibility promise does not cover it.
 */
@NullMarked
package dev.varve.tenancy.spi;

import org.jspecify.annotations.NullMarked;
