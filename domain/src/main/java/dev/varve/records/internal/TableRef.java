package dev.varve.records.internal;

import dev.varve.schema.Fingerprint;
import org.jspecify.annotations.Nullable;

/**
 * A table as a caller names it.
 *
 * @param pin the fingerprint that the caller was built for, if it says
 */
public record TableRef(String name, @Nullable Fingerprint pin) {}
