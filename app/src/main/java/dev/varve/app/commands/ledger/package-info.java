/** The {@code varve ledger} commands. */
@NullMarked
package dev.varve.app.commands.ledger;

import org.jspecify.annotations.NullMarked;
