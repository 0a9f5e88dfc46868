/** Turns arguments into SQL databases and folders of migrations. A password is never shown. */
@NullMarked
package dev.varve.app.input.sources;

import org.jspecify.annotations.NullMarked;
