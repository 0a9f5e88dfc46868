/**
 * An application's own file, for a node. All that is added to it has a name that starts with {@code
 * _varve_}, and its journal mode is left as it is.
 */
@NullMarked
package dev.varve.adapters.sqlite.internal.node;

import org.jspecify.annotations.NullMarked;
