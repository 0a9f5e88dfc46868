/**
 * The message bus of SQLite nodes on NATS, for the command that runs a node. For Varve's own
 * modules only: the compatibility promise does not cover it.
 */
@NullMarked
package dev.varve.adapters.nats.spi;

import org.jspecify.annotations.NullMarked;
