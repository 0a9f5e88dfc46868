/** The commands {@code event}, {@code schema} and {@code node}. */
@NullMarked
package dev.varve.app.commands.rollout;

import org.jspecify.annotations.NullMarked;
