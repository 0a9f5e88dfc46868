/**
 * Reads a project's migrations, settings, git history and databases, and runs lint on them. It
 * holds no rule: those are in the domain.
 */
@NullMarked
package dev.varve.lint.spi;

import org.jspecify.annotations.NullMarked;
