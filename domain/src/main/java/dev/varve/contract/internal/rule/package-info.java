/**
 * What a rule of the migration contract is, and what it may look at: a table as a file leaves it,
 * what a file does, or the folder. A rule keeps no state, and knows nothing of waivers or
 * baselines.
 */
@NullMarked
package dev.varve.contract.internal.rule;

import org.jspecify.annotations.NullMarked;
