/**
 * The in-memory store, which the conformance suite compares other stores with. For Varve's own
 * modules only: the compatibility promise does not cover it.
 */
@NullMarked
package dev.varve.memory.spi;

import org.jspecify.annotations.NullMarked;
