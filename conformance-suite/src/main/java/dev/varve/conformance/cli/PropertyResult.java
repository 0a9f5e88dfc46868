package dev.varve.conformance.cli;

import org.jspecify.annotations.Nullable;

/**
 * The result of one conformance property on one backend.
 *
 * @param failure the shrunk case and what went wrong with it; null if the property held
 */
record PropertyResult(String property, @Nullable String failure) {}
