/**
 * The migration contract. {@link dev.varve.contract.internal.Lint} runs a folder once on a scratch
 * database and shows each file to the rules, which are in the packages below, a class each.
 */
@NullMarked
package dev.varve.contract.internal;

import org.jspecify.annotations.NullMarked;
