/**
 * Where a program starts: {@link dev.varve.Varve#open} a store, and pick a {@link
 * dev.varve.Tenant}.
 */
@NullMarked
package dev.varve;

import org.jspecify.annotations.NullMarked;
