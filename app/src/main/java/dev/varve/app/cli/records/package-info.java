/** The {@code varve record} commands. */
@NullMarked
package dev.varve.app.cli.records;

import org.jspecify.annotations.NullMarked;
