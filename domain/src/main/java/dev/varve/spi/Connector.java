package dev.varve.spi;

import dev.varve.Varve;
import dev.varve.records.spi.ValueConverters;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reaches a running service for {@link Varve#open}. The {@code varve-client} module provides one
 * through {@link java.util.ServiceLoader}; applications do not use this type.
 */
public interface Connector {
  /**
   * The same API, through the service at a {@code grpc://} or {@code grpcs://} URL.
   *
   * @param tokens see {@link Varve.Builder#tokens}; null if none were given
   */
  RecordVarve connect(
      String url, @Nullable Function<String, String> tokens, ValueConverters converters);
}
