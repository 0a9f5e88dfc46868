/**
 * Export, import, copy and erasure. They work on stored keys without knowing what most mean, so a
 * new kind of data in a tenant's partition needs nothing here. Nothing that is partly there can be
 * used. Not public API.
 */
@NullMarked
package dev.varve.backup.internal;

import org.jspecify.annotations.NullMarked;
