/**
 * Ports that only Varve's own modules use. They are not public API, and third-party backends must
 * not rely on them.
 */
@NullMarked
package dev.varve.ports.spi;

import org.jspecify.annotations.NullMarked;
