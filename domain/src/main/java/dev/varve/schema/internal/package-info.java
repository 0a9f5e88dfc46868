/**
 * Pure decisions about pairs of schemas: which columns are the same, and what changed. Not public
 * API.
 */
@NullMarked
package dev.varve.schema.internal;

import org.jspecify.annotations.NullMarked;
