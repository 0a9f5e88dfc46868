/**
 * Supplies what a project's migrations assume but do not create: setup SQL, a platform's schemas,
 * placeholders, and statements to skip. A file's hash and line numbers never depend on any of it.
 */
@NullMarked
package dev.varve.migrations.internal.setup;

import org.jspecify.annotations.NullMarked;
