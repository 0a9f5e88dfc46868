/**
 * Each tenant's append-only, hash-chained record of what happened. A change and its entry commit
 * together or not at all.
 */
@NullMarked
package dev.varve.ledger;

import org.jspecify.annotations.NullMarked;
