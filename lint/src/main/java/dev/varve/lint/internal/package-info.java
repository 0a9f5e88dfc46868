/** The values behind the public interfaces, and the git process. No other module uses them. */
@NullMarked
package dev.varve.lint.internal;

import org.jspecify.annotations.NullMarked;
