/**
 * A node's SQLite file, for the commands that run and inspect a node. For Varve's own modules only:
 * the compatibility promise does not cover it.
 */
@NullMarked
package dev.varve.adapters.sqlite.spi;

import org.jspecify.annotations.NullMarked;
