/**
 * The store on PostgreSQL, for several Varve servers on one database. A write holds a lock on each
 * of its partitions from its first read until its commit, so writes to one partition commit in the
 * order that they ran, and a reader of its log never skips an entry.
 */
@NullMarked
package dev.varve.adapters.postgres;

import org.jspecify.annotations.NullMarked;
