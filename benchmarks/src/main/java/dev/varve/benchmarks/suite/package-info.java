/** One class for each claim that is measured. */
@NullMarked
package dev.varve.benchmarks.suite;

import org.jspecify.annotations.NullMarked;
