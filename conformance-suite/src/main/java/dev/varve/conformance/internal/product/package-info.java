/**
 * The third layer: the public API, on the subject and on the in-memory store side by side. To add
 * an operation, write one method that makes its {@link
 * dev.varve.conformance.internal.product.Call}, and list it in {@link
 * dev.varve.conformance.internal.product.Calls}.
 */
@NullMarked
package dev.varve.conformance.internal.product;

import org.jspecify.annotations.NullMarked;
