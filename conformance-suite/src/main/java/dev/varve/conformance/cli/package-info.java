/** The suite as a command: runs every property on each URL, and prints a table. */
@NullMarked
package dev.varve.conformance.cli;

import org.jspecify.annotations.NullMarked;
