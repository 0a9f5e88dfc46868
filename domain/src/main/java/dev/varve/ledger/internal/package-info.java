/**
 * The ledger's hash chain and Merkle tree, and the one write path that appends to them. Every
 * change is a {@link dev.varve.commit.internal.TenantChange} given to the {@link
 * dev.varve.commit.internal.GroupCommitter}, which applies it exactly once, together with its
 * ledger entries. Not public API.
 */
@NullMarked
package dev.varve.ledger.internal;

import org.jspecify.annotations.NullMarked;
