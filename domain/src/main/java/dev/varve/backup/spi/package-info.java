/**
 * Lets the command line recognise a backup file. For Varve's own modules only: the compatibility
 * promise does not cover it.
 */
@NullMarked
package dev.varve.backup.spi;

import org.jspecify.annotations.NullMarked;
