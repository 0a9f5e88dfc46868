/**
 * The reference store, for tests: {@code memory:} is fresh each time it is opened, and {@code
 * memory:NAME} is shared within the process. It enforces every limit of the store port, so that an
 * ordinary test catches what would fail on FoundationDB. Not public API.
 */
@NullMarked
package dev.varve.memory.internal;

import org.jspecify.annotations.NullMarked;
