/**
 * The ledger's hash chain and Merkle tree, with proofs, checkpoints and retention. Entries are only
 * appended, and one that expires leaves its hash behind. Not public API.
 */
@NullMarked
package dev.varve.ledger.internal;

import org.jspecify.annotations.NullMarked;
