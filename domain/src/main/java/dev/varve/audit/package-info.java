/**
 * The past of a table's rows, proofs of rows, their erasure, and the change feed. What a table
 * offers depends on its {@link dev.varve.schema.AuditLevel}.
 */
@NullMarked
package dev.varve.audit;

import org.jspecify.annotations.NullMarked;
