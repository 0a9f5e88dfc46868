/**
 * Table schemas: columns, types, keys and indexes. A {@link dev.varve.schema.TableSchema} is
 * validated when it is built. Two schemas that differ only in order or spelling are equal and have
 * the same fingerprint.
 */
@NullMarked
package dev.varve.schema;

import org.jspecify.annotations.NullMarked;
