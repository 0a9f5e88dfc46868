/** The {@code varve ledger} commands. */
@NullMarked
package dev.varve.app.cli.ledger;

import org.jspecify.annotations.NullMarked;
