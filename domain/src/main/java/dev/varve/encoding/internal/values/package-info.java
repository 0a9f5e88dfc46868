/** A column's value as text, as stored bytes, and as part of an ordered key. Not public API. */
@NullMarked
package dev.varve.encoding.internal.values;

import org.jspecify.annotations.NullMarked;
