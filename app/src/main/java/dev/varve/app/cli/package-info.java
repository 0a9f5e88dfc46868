/**
 * The framework that all commands share: argument parsing, settings and exit statuses. A run sets
 * up only the command that it names, and nothing here loads the service.
 */
@NullMarked
package dev.varve.app.cli;

import org.jspecify.annotations.NullMarked;
