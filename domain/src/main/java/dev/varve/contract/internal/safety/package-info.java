/**
 * Lint rules about what a migration does to existing rows: losing them, failing on them, or
 * blocking writes to them. A table created in the same file has no rows, and is not reported.
 */
@NullMarked
package dev.varve.contract.internal.safety;

import org.jspecify.annotations.NullMarked;
