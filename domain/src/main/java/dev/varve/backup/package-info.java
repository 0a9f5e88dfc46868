/**
 * The results that {@link dev.varve.StoreAdmin} returns. Backups and moves copy a store's exact
 * bytes, so ledgers and their checkpoints still verify in the target.
 */
@NullMarked
package dev.varve.backup;

import org.jspecify.annotations.NullMarked;
