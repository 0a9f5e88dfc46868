/** The JSON of every result, written once for the command line and HTTP alike. */
@NullMarked
package dev.varve.app.json;

import org.jspecify.annotations.NullMarked;
