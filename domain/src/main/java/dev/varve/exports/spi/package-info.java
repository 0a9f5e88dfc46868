/**
 * Writes tenants' tables as a plain SQLite database, for other tools to read. It works through the
 * public API, and writes nothing to the store.
 */
@NullMarked
package dev.varve.exports.spi;

import org.jspecify.annotations.NullMarked;
