/**
 * Checks of the store port with one caller at a time, against a sorted map that shares no code with
 * the port.
 */
@NullMarked
package dev.varve.conformance.internal.port;

import org.jspecify.annotations.NullMarked;
