/**
 * Users' PostgreSQL databases, and scratch ones for SQL that is not trusted. That SQL runs as a
 * role of its own with no privileges, never as the user who made the scratch database.
 */
@NullMarked
package dev.varve.adapters.postgres.internal.inspect;

import org.jspecify.annotations.NullMarked;
