/**
 * A seeded simulation of several Varve instances on one store, under faults. One thread runs at a
 * time on a simulated clock, so a seed gives the same run on every machine and every backend.
 */
@NullMarked
package dev.varve.conformance.internal.simulation;

import org.jspecify.annotations.NullMarked;
