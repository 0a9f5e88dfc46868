/**
 * Support that all conformance checks share: a fresh store for each try, and the seed and length of
 * a run.
 */
@NullMarked
package dev.varve.conformance.internal;

import org.jspecify.annotations.NullMarked;
