package dev.varve.imports.spi;

import org.jspecify.annotations.Nullable;

/**
 * Why an import did not copy a row. A row gets one rejection for each invalid value.
 *
 * @param key such as {@code id=7}
 * @param column null if the row is at fault as a whole
 */
public record RowRejection(String table, String key, @Nullable String column, String message) {}
