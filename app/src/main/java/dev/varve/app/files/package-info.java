/**
 * The one reader of users' text files. However a file was saved, it gives the same characters or an
 * error that names the line; it never substitutes one.
 */
@NullMarked
package dev.varve.app.files;

import org.jspecify.annotations.NullMarked;
