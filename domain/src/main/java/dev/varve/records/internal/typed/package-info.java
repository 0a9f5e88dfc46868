/**
 * Rows as Java records: the mapping, its check against a schema, and the source of such a record.
 */
@NullMarked
package dev.varve.records.internal.typed;

import org.jspecify.annotations.NullMarked;
