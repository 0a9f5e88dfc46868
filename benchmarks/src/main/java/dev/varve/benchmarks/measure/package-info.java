/**
 * Generates load, times it in alternating turns, and reports the ratios. Nothing here knows what is
 * being measured.
 */
@NullMarked
package dev.varve.benchmarks.measure;

import org.jspecify.annotations.NullMarked;
