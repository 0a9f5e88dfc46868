/** The migration contract as a library. Start at {@link dev.varve.lint.MigrationContract}. */
@NullMarked
package dev.varve.lint;

import org.jspecify.annotations.NullMarked;
