/**
 * The SQLite tables of an export. Rows come first: a type or a constraint that would alter or
 * refuse a row gives way, with a warning.
 */
@NullMarked
package dev.varve.exports.internal;

import org.jspecify.annotations.NullMarked;
