package dev.varve.imports.internal;

import org.jspecify.annotations.Nullable;

/**
 * Why a row was not copied. A row has one for each value that does not fit.
 *
 * @param key such as {@code id=7}
 * @param column null if the row is at fault as a whole
 */
public record Rejection(String table, String key, @Nullable String column, String message) {}
