/** JSON as a column's value. Numbers stay exact: none passes through a double. */
@NullMarked
package dev.varve.encoding;

import org.jspecify.annotations.NullMarked;
