/**
 * What {@link dev.varve.StoreAdmin} reports. Backups and moves carry a store's very bytes, so
 * ledgers and their checkpoints hold on the other side.
 */
@NullMarked
package dev.varve.backup;

import org.jspecify.annotations.NullMarked;
