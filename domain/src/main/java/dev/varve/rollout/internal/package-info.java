/**
 * The rules of parking and replay, written against a {@link dev.varve.rollout.internal.EventTarget}
 * so that a tenant and a SQLite file share them. An event is applied only when no earlier one that
 * could be for the same row is parked.
 */
@NullMarked
package dev.varve.rollout.internal;

import org.jspecify.annotations.NullMarked;
