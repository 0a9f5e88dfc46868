/**
 * What an id, a subject or a version may be, and when two spellings name the same subject. Not
 * public API.
 */
@NullMarked
package dev.varve.telemetry.internal.names;

import org.jspecify.annotations.NullMarked;
