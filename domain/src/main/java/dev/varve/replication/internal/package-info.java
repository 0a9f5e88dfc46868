/**
 * Replication nodes. A node sends the changes in an application's SQLite file as events, and
 * applies other nodes' events to it. Each row is the result of the stream's events, in order,
 * followed by the node's own events that it has not yet read back. So all nodes agree once those
 * are read back, and no local write is undone in the meantime.
 *
 * <p>Three checks cover what that cannot. {@code ComparisonScheduler} compares the files' real
 * rows. {@code RestoreDetector} stops a file that has gone back in time. {@code TableSweep} keeps
 * what a rebuild computed local, until {@code RebuildSettler} can tell it from the application's
 * writes.
 */
@NullMarked
package dev.varve.replication.internal;

import org.jspecify.annotations.NullMarked;
