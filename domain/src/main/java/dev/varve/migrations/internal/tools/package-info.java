/**
 * What Varve knows about each migration tool: how to recognise its folder, which files and sections
 * it runs, in what order, and in what transaction. Each tool has one class, and no tool's order
 * includes an undo file.
 */
@NullMarked
package dev.varve.migrations.internal.tools;

import org.jspecify.annotations.NullMarked;
