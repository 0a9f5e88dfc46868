/** The {@code varve record} commands. */
@NullMarked
package dev.varve.app.commands.records;

import org.jspecify.annotations.NullMarked;
