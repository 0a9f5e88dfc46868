/**
 * The base classes of lint rules, by what they inspect: a table's state after a migration, what a
 * migration does, or the folder. A rule keeps no state, and knows nothing of waivers or baselines.
 */
@NullMarked
package dev.varve.contract.internal.rule;

import org.jspecify.annotations.NullMarked;
