/**
 * The entry points and results of importing a database's schemas and rows, for the {@code catalog}
 * commands. For Varve's own modules only: the compatibility promise does not cover it.
 */
@NullMarked
package dev.varve.imports.spi;

import org.jspecify.annotations.NullMarked;
