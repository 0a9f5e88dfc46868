/**
 * The entry points and reports of a SQLite node, for the {@code node} and {@code schema} commands.
 * For Varve's own modules only: the compatibility promise does not cover it.
 */
@NullMarked
package dev.varve.replication.spi;

import org.jspecify.annotations.NullMarked;
