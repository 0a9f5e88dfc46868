/**
 * Rule files, their signatures, and the evaluator. All of it is pure: a rule sees a measurement and
 * a {@link dev.varve.telemetry.internal.rules.PriorReadings}, and no clock. Re-evaluation compares
 * reasonings word for word, so any change to a verdict or its wording needs a new {@link
 * dev.varve.telemetry.internal.rules.RuleSet#EVALUATOR}. Not public API.
 */
@NullMarked
package dev.varve.telemetry.internal.rules;

import org.jspecify.annotations.NullMarked;
