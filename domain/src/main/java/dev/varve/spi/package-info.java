/**
 * How the command line, the service and the gRPC client open Varve, and the operations that they
 * need beyond the public API. For Varve's own modules only: the compatibility promise does not
 * cover it.
 */
@NullMarked
package dev.varve.spi;

import org.jspecify.annotations.NullMarked;
