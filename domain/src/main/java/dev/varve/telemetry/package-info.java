/**
 * Readings that are judged by telemetry rules as they arrive, and re-evaluated on demand. A verdict
 * depends only on its rule set and on the readings that arrived before it, so it can always be
 * reproduced.
 */
@NullMarked
package dev.varve.telemetry;

import org.jspecify.annotations.NullMarked;
