/** A rolling upgrade with random events, whose outcome must not depend on when schemas arrive. */
@NullMarked
package dev.varve.conformance.internal.rollout;

import org.jspecify.annotations.NullMarked;
