/**
 * A folder of SQL migrations, as the command line reads it from files. For Varve's own modules
 * only: the compatibility promise does not cover it.
 */
@NullMarked
package dev.varve.migrations.spi;

import org.jspecify.annotations.NullMarked;
