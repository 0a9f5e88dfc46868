package dev.varve.schema.spi;

import dev.varve.schema.SchemaChange;
import org.jspecify.annotations.Nullable;

/** The record that implements {@link SchemaChange}. */
public record SchemaChangeValue(
    Kind kind, Safety safety, @Nullable String column, @Nullable String index, String description)
    implements SchemaChange {}
