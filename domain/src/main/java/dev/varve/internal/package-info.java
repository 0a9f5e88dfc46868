/** Assembles the packages below into an embedded {@link dev.varve.Varve}. Not public API. */
@NullMarked
package dev.varve.internal;

import org.jspecify.annotations.NullMarked;
