/**
 * The properties that make backends interchangeable. A backend's tests extend {@link
 * dev.varve.conformance.StoreConformance}; any other way to reach Varve extends {@link
 * dev.varve.conformance.ProductConformance}. Every property is final, so none can be skipped.
 */
@NullMarked
package dev.varve.conformance;

import org.jspecify.annotations.NullMarked;
