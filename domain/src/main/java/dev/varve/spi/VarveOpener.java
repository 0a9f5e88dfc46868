package dev.varve.spi;

import dev.varve.Varve;
import dev.varve.internal.EmbeddedEngine;
import dev.varve.internal.EmbeddedVarve;
import dev.varve.internal.StoreUrlResolver;
import dev.varve.ports.Observer;
import dev.varve.ports.Randomness;
import dev.varve.ports.Signer;
import dev.varve.ports.Time;
import dev.varve.ports.store.Store;
import dev.varve.records.spi.ValueConverters;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Opens a store or connects to a service, with the options of {@link Varve.Builder}. The command
 * line and the service use it directly, because they need the result as a {@link RecordVarve}.
 */
public record VarveOpener(
    Time time,
    Randomness randomness,
    Observer observer,
    @Nullable Signer signer,
    @Nullable Function<String, String> tokens,
    ValueConverters converters) {

  /** For a store in this process, with the platform's randomness. */
  public static VarveOpener embedded(Time time, Observer observer, @Nullable Signer signer) {
    return new VarveOpener(time, Randomness.system(), observer, signer, null, ValueConverters.NONE);
  }

  /** For a service, with one token for every call, or none. */
  public static VarveOpener remote(@Nullable String token) {
    return new VarveOpener(
        Time.system(),
        Randomness.system(),
        Observer.NONE,
        null,
        token == null ? null : tenant -> token,
        ValueConverters.NONE);
  }

  public RecordVarve open(String url) {
    return StoreUrlResolver.isService(url)
        ? StoreUrlResolver.connector(url).connect(url, tokens, converters)
        : open(StoreUrlResolver.open(url));
  }

  public RecordVarve open(Store store) {
    return EmbeddedVarve.open(
        new EmbeddedEngine(store, time, randomness, observer, signer, converters));
  }
}
