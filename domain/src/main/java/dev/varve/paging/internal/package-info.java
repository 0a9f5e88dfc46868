/** How cursors are made and checked, and how large a page is. Not public API. */
@NullMarked
package dev.varve.paging.internal;

import org.jspecify.annotations.NullMarked;
