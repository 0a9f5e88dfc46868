/**
 * Decodes users' text files, for lint and for the command line. Bytes that are not valid text are
 * an error, and are never replaced.
 */
@NullMarked
package dev.varve.lint.spi.text;

import org.jspecify.annotations.NullMarked;
