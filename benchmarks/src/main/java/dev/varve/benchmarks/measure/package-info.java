/** Load, turns, ratios and their report. Nothing here knows what is being measured. */
@NullMarked
package dev.varve.benchmarks.measure;

import org.jspecify.annotations.NullMarked;
