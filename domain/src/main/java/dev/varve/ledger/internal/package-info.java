/**
 * The chain, and the one write path that appends to it. Every change is a {@link
 * dev.varve.ledger.internal.Change} given to the {@link dev.varve.ledger.internal.Committer}, which
 * applies it exactly once, together with its entries. Not public API.
 */
@NullMarked
package dev.varve.ledger.internal;

import org.jspecify.annotations.NullMarked;
