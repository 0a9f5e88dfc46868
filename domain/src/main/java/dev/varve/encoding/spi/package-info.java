/**
 * The parsers of JSON, numbers, times and text that every interface shares, so that all read a
 * value alike. For Varve's own modules only: the compatibility promise does not cover it.
 */
@NullMarked
package dev.varve.encoding.spi;

import org.jspecify.annotations.NullMarked;
