/**
 * Export, import, copy and tenant deletion. They work on raw stored keys without interpreting most
 * of them, so a new kind of data in a tenant's partition needs no change here. A partition that is
 * partly loaded or partly deleted cannot be used. Not public API.
 */
@NullMarked
package dev.varve.backup.internal;

import org.jspecify.annotations.NullMarked;
