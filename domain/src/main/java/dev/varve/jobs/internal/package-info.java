/**
 * Splits work that visits every tenant into stored ranges of names, which servers lease and work
 * through. A lease only avoids duplicate work: every job is safe to repeat, and progress is saved
 * only by a worker that started from the stored position.
 */
@NullMarked
package dev.varve.jobs.internal;

import org.jspecify.annotations.NullMarked;
