/**
 * The API's entry point: open a store with {@link dev.varve.Varve#open}, and pick a {@link
 * dev.varve.Tenant}.
 */
@NullMarked
package dev.varve;

import org.jspecify.annotations.NullMarked;
