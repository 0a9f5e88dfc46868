/** What the store and the inspector of PostgreSQL share. Not public API. */
@NullMarked
package dev.varve.adapters.postgres.internal;

import org.jspecify.annotations.NullMarked;
