/**
 * Splits a file or a request body into events without validating them, so that a malformed event
 * does not affect the others. Also builds requests to discard parked events.
 */
@NullMarked
package dev.varve.app.input.events;

import org.jspecify.annotations.NullMarked;
