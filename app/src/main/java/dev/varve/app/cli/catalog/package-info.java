/** The {@code varve catalog} commands. */
@NullMarked
package dev.varve.app.cli.catalog;

import org.jspecify.annotations.NullMarked;
