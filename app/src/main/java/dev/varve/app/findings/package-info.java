/** Findings as people, scripts, GitHub and SARIF readers want them. */
@NullMarked
package dev.varve.app.findings;

import org.jspecify.annotations.NullMarked;
