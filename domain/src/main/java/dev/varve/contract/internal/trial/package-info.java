/**
 * Runs a migration on marked rows, to see which rows and values it loses or moves. The trial is
 * apart from the run that decides whether the migration is valid, so a marked row cannot fail a
 * migration. The rows show a loss; the SQL's text only says whether it was deliberate.
 */
@NullMarked
package dev.varve.contract.internal.trial;

import org.jspecify.annotations.NullMarked;
