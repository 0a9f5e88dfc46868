/**
 * The interfaces through which the domain reaches the outside world, so that tests can replace
 * them. With the same {@link dev.varve.ports.Time} and {@link dev.varve.ports.Randomness}, the same
 * calls store the same bytes.
 */
@NullMarked
package dev.varve.ports;

import org.jspecify.annotations.NullMarked;
