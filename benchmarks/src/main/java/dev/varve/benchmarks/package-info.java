/** Measures Varve beside its peers, in one run, and checks afterwards what each side stored. */
@NullMarked
package dev.varve.benchmarks;

import org.jspecify.annotations.NullMarked;
