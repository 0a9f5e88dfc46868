/**
 * Imports an existing database's tables, schema history and rows, and compares it with the catalog.
 * Uses only the public API of a tenant, so it works through a server too.
 */
@NullMarked
package dev.varve.imports.internal;

import org.jspecify.annotations.NullMarked;
