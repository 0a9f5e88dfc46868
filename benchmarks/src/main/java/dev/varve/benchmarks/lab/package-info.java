/**
 * What a run works on: a scratch folder, real database servers on loopback, and Varve's own
 * processes.
 */
@NullMarked
package dev.varve.benchmarks.lab;

import org.jspecify.annotations.NullMarked;
