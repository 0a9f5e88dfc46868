/** What Varve's own modules share, and other backends are not promised. */
@NullMarked
package dev.varve.ports.internal;

import org.jspecify.annotations.NullMarked;
