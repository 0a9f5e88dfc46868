/**
 * The write path: group commit, retries, and the settling of unknown outcomes. Every change is
 * applied once, in one transaction with its ledger entry, and a failure of one tenant does not fail
 * another.
 */
@NullMarked
package dev.varve.commit.internal;

import org.jspecify.annotations.NullMarked;
