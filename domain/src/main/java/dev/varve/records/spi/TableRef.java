package dev.varve.records.spi;

import dev.varve.schema.Fingerprint;
import org.jspecify.annotations.Nullable;

/**
 * A table's name, with the schema fingerprint that the caller is pinned to.
 *
 * @param pin the fingerprint that the caller was built for; null for the current schema
 */
public record TableRef(String name, @Nullable Fingerprint pin) {}
