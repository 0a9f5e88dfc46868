/**
 * What every command stands on: parsing, settings and exit statuses. A run pays only for the one
 * command that it names, and nothing here loads the service.
 */
@NullMarked
package dev.varve.app.cli;

import org.jspecify.annotations.NullMarked;
