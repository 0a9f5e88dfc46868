/**
 * Checks of concurrency and faults: several callers through two instances on one database, and
 * commits that fail.
 */
@NullMarked
package dev.varve.conformance.internal.concurrency;

import org.jspecify.annotations.NullMarked;
