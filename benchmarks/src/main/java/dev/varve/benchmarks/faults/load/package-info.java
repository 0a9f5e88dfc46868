/**
 * Clients that put load on a service, remember what it acknowledged, and afterwards check the store
 * against that. What they expect follows from their own counts, and never from the store.
 */
@NullMarked
package dev.varve.benchmarks.faults.load;

import org.jspecify.annotations.NullMarked;
