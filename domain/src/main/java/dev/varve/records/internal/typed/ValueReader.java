package dev.varve.records.internal.typed;

import org.jspecify.annotations.Nullable;

/** Makes a Java value of one type from a column's value, or from a part of a JSON tree. */
interface ValueReader {
  /** Throws {@link MappingException} if the type cannot hold the value. */
  @Nullable Object read(@Nullable Object stored);
}
