/** How messages are put together, and the limits that they name. Not public API. */
@NullMarked
package dev.varve.error.internal;

import org.jspecify.annotations.NullMarked;
