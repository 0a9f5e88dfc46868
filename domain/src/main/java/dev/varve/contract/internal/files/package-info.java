/** Rules about the folder itself: names, numbers, the lock, and what has been merged already. */
@NullMarked
package dev.varve.contract.internal.files;

import org.jspecify.annotations.NullMarked;
