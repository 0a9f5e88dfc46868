/**
 * Rows as they are stored, written and found. A row is stamped with the generation that wrote it
 * and is read through column ids, so it reads right under every later schema. Not public API.
 */
@NullMarked
package dev.varve.records.internal;

import org.jspecify.annotations.NullMarked;
