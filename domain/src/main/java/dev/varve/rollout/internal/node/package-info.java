/**
 * A node: an application's SQLite file as the source of events and as their target. Each of its
 * rows is what the stream's events make of it, in order, followed by the node's own events that the
 * stream has yet to bring back. So all nodes agree once those have come back, and no local write is
 * undone in the meantime.
 */
@NullMarked
package dev.varve.rollout.internal.node;

import org.jspecify.annotations.NullMarked;
