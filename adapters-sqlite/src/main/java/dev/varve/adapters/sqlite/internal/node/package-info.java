/**
 * A node's access to an application's SQLite file. Everything added to the file has a name that
 * starts with {@code _varve_}, and its journal mode is left as it is.
 */
@NullMarked
package dev.varve.adapters.sqlite.internal.node;

import org.jspecify.annotations.NullMarked;
