/**
 * Users' SQLite databases, and scratch ones for SQL that is not trusted. A scratch database is
 * confined here, whatever its caller has checked: it reaches no file, and stops at its time and
 * memory limits.
 */
@NullMarked
package dev.varve.adapters.sqlite.internal.inspect;

import org.jspecify.annotations.NullMarked;
