/**
 * Checks of the public API, which run the same calls on the Varve under test and on an in-memory
 * reference. To add an operation, write one method that makes its {@link
 * dev.varve.conformance.internal.product.ApiCall}, and list it in {@link
 * dev.varve.conformance.internal.product.ScriptGenerator}.
 */
@NullMarked
package dev.varve.conformance.internal.product;

import org.jspecify.annotations.NullMarked;
