/**
 * What the domain needs from the world, so that it can be given a different one. With the same
 * {@link dev.varve.ports.Time} and {@link dev.varve.ports.Randomness}, the same calls store the
 * same bytes.
 */
@NullMarked
package dev.varve.ports;

import org.jspecify.annotations.NullMarked;
