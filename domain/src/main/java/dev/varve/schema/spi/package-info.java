/**
 * A schema change as a value, which the gRPC client builds. For Varve's own modules only: the
 * compatibility promise does not cover it.
 */
@NullMarked
package dev.varve.schema.spi;

import org.jspecify.annotations.NullMarked;
