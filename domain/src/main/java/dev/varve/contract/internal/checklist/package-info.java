/**
 * The migration checklist in a pull request's body: writing it, and checking its claims against the
 * files.
 */
@NullMarked
package dev.varve.contract.internal.checklist;

import org.jspecify.annotations.NullMarked;
