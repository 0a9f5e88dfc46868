/** The commands {@code event}, {@code schema} and {@code node}. */
@NullMarked
package dev.varve.app.cli.rollout;

import org.jspecify.annotations.NullMarked;
