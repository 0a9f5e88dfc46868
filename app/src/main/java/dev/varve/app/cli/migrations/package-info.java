/** {@code varve migrations ...}. None of these opens a store. */
@NullMarked
package dev.varve.app.cli.migrations;

import org.jspecify.annotations.NullMarked;
