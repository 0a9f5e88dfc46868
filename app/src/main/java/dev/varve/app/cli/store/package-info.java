/** The {@code varve store} commands. They reach the store itself, never a service. */
@NullMarked
package dev.varve.app.cli.store;

import org.jspecify.annotations.NullMarked;
