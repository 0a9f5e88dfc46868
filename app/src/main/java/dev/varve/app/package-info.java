/**
 * The entry point and the list of commands. This module reads files, translates and wires: every
 * rule is in the domain, and is reached through its public interfaces.
 */
@NullMarked
package dev.varve.app;

import org.jspecify.annotations.NullMarked;
