/** The commands that bring in a database that exists already, and compare it with the catalog. */
@NullMarked
package dev.varve.app.cli.imports;

import org.jspecify.annotations.NullMarked;
