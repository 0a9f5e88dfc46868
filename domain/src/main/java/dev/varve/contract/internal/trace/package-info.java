/**
 * What migrations do, as a scratch database shows it: the tables after each statement, where each
 * column and index was declared, and where rows go. Nothing here applies lint rules. The work for a
 * statement covers only the tables that it names.
 */
@NullMarked
package dev.varve.contract.internal.trace;

import org.jspecify.annotations.NullMarked;
