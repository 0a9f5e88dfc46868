/** The {@code varve tenant} commands. */
@NullMarked
package dev.varve.app.cli.tenant;

import org.jspecify.annotations.NullMarked;
