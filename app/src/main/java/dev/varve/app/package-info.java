/**
 * The entry point and the list of commands. This module only reads files, translates requests and
 * wires the parts together. All business logic is in the domain, and is reached through its public
 * interfaces.
 */
@NullMarked
package dev.varve.app;

import org.jspecify.annotations.NullMarked;
