/**
 * What a table looks like. A {@link dev.varve.schema.TableSchema} checks itself when it is made,
 * and its fingerprint is of its meaning: two schemas that differ only in order or spelling are
 * equal.
 */
@NullMarked
package dev.varve.schema;

import org.jspecify.annotations.NullMarked;
