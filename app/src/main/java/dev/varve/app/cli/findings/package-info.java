/** Prints lint findings as text, JSON, GitHub annotations or SARIF. */
@NullMarked
package dev.varve.app.cli.findings;

import org.jspecify.annotations.NullMarked;
