/**
 * Reads users' text files for every command. Whatever its encoding, a file gives the same
 * characters or an error that names the line. An invalid byte is never replaced silently.
 */
@NullMarked
package dev.varve.app.input.files;

import org.jspecify.annotations.NullMarked;
