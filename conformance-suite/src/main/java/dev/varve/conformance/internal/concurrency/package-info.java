/** The second layer: several callers through two instances on one database, and failing commits. */
@NullMarked
package dev.varve.conformance.internal.concurrency;

import org.jspecify.annotations.NullMarked;
