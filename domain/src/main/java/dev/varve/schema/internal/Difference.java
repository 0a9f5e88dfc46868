package dev.varve.schema.internal;

import dev.varve.schema.SchemaChange;
import org.jspecify.annotations.Nullable;

/** A {@link SchemaChange} as a value. */
public record Difference(
    Kind kind, Safety safety, @Nullable String column, @Nullable String index, String description)
    implements SchemaChange {}
