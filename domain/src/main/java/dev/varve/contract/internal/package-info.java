/**
 * The migration contract: lint rules for SQL migrations. {@link
 * dev.varve.contract.internal.MigrationLinter} runs a folder once on a scratch database and checks
 * each file against the rules, which are in the subpackages, one class each.
 */
@NullMarked
package dev.varve.contract.internal;

import org.jspecify.annotations.NullMarked;
