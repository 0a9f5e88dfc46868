/** The checklist in a pull request's body: writing it, and holding its claims against the files. */
@NullMarked
package dev.varve.contract.internal.checklist;

import org.jspecify.annotations.NullMarked;
