/**
 * Other tools' SQL migrations: their layouts, their statements, and what they do to tables. Nothing
 * here parses SQL or opens a file. A lexer finds the statements, the real engine runs them, and the
 * result is inspected.
 */
@NullMarked
package dev.varve.migrations.internal;

import org.jspecify.annotations.NullMarked;
