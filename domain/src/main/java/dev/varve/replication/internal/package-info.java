/**
 * Replication nodes. A node sends the changes in an application's SQLite file as events, and
 * applies other nodes' events to it. Each row is the result of the stream's events, in order,
 * followed by the node's own events that it has not yet read back. So all nodes agree once those
 * are read back, and no local write is undone in the meantime.
 */
@NullMarked
package dev.varve.replication.internal;

import org.jspecify.annotations.NullMarked;
