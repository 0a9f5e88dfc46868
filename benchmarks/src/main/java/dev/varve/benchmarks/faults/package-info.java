/**
 * Faults against real processes on loopback. Each scenario either returns what it saw, or throws
 * because a promise of {@code docs/reliability.md} was broken.
 */
@NullMarked
package dev.varve.benchmarks.faults;

import org.jspecify.annotations.NullMarked;
