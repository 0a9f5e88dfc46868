/**
 * Results that come a page at a time. A cursor is opaque, and good only for the call it came from.
 */
@NullMarked
package dev.varve.paging;

import org.jspecify.annotations.NullMarked;
