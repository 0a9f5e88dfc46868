/**
 * What a command prints. Results go to standard output and all else to standard error, and no text
 * that a user wrote can move the cursor or change a terminal's colours.
 */
@NullMarked
package dev.varve.app.cli.output;

import org.jspecify.annotations.NullMarked;
