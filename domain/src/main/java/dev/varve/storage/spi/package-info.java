/**
 * The rule for a tenant's name, which tokens and the gRPC client also check. For Varve's own
 * modules only: the compatibility promise does not cover it.
 */
@NullMarked
package dev.varve.storage.spi;

import org.jspecify.annotations.NullMarked;
