/**
 * Finds the events in a file or a body without judging them, so that one that is damaged is
 * rejected alone.
 */
@NullMarked
package dev.varve.app.events;

import org.jspecify.annotations.NullMarked;
