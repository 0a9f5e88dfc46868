/** The {@code varve tenant} commands. */
@NullMarked
package dev.varve.app.commands.tenant;

import org.jspecify.annotations.NullMarked;
