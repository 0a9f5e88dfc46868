/**
 * The page sizes that every interface shares. For Varve's own modules only: the compatibility
 * promise does not cover it.
 */
@NullMarked
package dev.varve.paging.spi;

import org.jspecify.annotations.NullMarked;
