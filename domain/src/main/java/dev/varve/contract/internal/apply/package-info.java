/**
 * Runs migrations on a user's own database. A file and the row that records it commit together
 * wherever the engine allows, and a runner looks again for that row once it holds the lock.
 */
@NullMarked
package dev.varve.contract.internal.apply;

import org.jspecify.annotations.NullMarked;
