/** Reads and creates key files. Nobody but a new key's owner can read it. */
@NullMarked
package dev.varve.app.input.files;

import org.jspecify.annotations.NullMarked;
