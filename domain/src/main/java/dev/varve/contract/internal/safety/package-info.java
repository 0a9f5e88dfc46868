/**
 * Rules about what a file does to rows that are there already: what loses them, fails on them, or
 * keeps writers from them. A table that the same file made has none, and raises nothing.
 */
@NullMarked
package dev.varve.contract.internal.safety;

import org.jspecify.annotations.NullMarked;
