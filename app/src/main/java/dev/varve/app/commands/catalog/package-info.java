/** The {@code varve catalog} commands. */
@NullMarked
package dev.varve.app.commands.catalog;

import org.jspecify.annotations.NullMarked;
