/**
 * The entry points and values of lint, the lock file and apply, for the {@code migrations}
 * commands. Start at {@link dev.varve.contract.spi.MigrationChecks} and {@link
 * dev.varve.contract.spi.MigrationApplier}. For Varve's own modules only: the compatibility promise
 * does not cover it.
 */
@NullMarked
package dev.varve.contract.spi;

import org.jspecify.annotations.NullMarked;
