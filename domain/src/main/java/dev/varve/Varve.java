package dev.varve;

import dev.varve.catalog.Fleet;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.LedgerKey;
import dev.varve.ports.Observer;
import dev.varve.ports.Randomness;
import dev.varve.ports.Signer;
import dev.varve.ports.Time;
import dev.varve.ports.store.Store;
import dev.varve.records.ValueConverter;
import dev.varve.records.spi.ValueConverters;
import dev.varve.spi.VarveOpener;
import dev.varve.tenancy.Tenants;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An open store. Safe to share between threads, and beside any number of other processes on the
 * same database. Every failure is a {@link dev.varve.error.VarveException}.
 *
 * <pre>{@code
 * try (Varve varve = Varve.open("sqlite:shop.db")) {
 *   Tenant shop = varve.tenant("default");
 *   shop.catalog().ensure(CLIENTS);
 *   shop.table("clients").put(Row.of("id", "c1").with("contact", "ops@example.com"));
 * }
 * }</pre>
 */
public interface Varve extends AutoCloseable {
  /**
   * Opens the store at a URL, and sets it up if it is new. Its adapter must be on the class path. A
   * store that cannot be reached is an error: there is no fallback.
   *
   * <p>A {@code grpc://} or {@code grpcs://} URL gives the same API through a running service, and
   * needs {@code varve-client}. Its token is that of {@link Builder#token}, or else the URL's
   * {@code token} parameter, or else the variable {@code VARVE_TOKEN}.
   */
  static Varve open(String url) {
    return builder().open(url);
  }

  /** For opening a store with more than the defaults. */
  static Builder builder() {
    return new Builder();
  }

  Tenants tenants();

  /**
   * The admin ledger: who created, changed or deleted which tenant. It holds none of a tenant's
   * data, and its entries have an empty tenant id.
   */
  Ledger adminLedger();

  /** Operations on one table across all tenants. */
  Fleet fleet();

  /**
   * Creates a new key, which signs every ledger's checkpoints from now on. Older checkpoints still
   * verify with the keys that signed them.
   */
  LedgerKey rotateLedgerKey();

  /** A tenant by name. Whether it exists is checked by each call on it, not by this one. */
  Tenant tenant(String name);

  /**
   * The same store, with this actor named in the history and the ledger instead of {@code
   * <system>}. Closing either closes both. A service records the token's subject as the actor, and
   * this name beside it in the ledger, as {@code on_behalf_of}.
   */
  Varve as(String actor);

  /** Returns if the store answers and no import or copy is filling it, and otherwise throws. */
  void ping();

  /**
   * Like {@link #ping}, and also throws if the store cannot take a write, as a PostgreSQL standby
   * cannot. It writes nothing. Through a server it is the same as {@link #ping}.
   */
  default void pingForWrites() {
    ping();
  }

  /**
   * Finishes every tenant's interrupted backfills and deletions, such as those that a crash left. A
   * service calls this periodically; an application that embeds Varve may call it at startup.
   */
  void finishBackfills();

  /** Waits for the writes in flight, and releases the store. */
  @Override
  void close();

  /** Options for opening a store. */
  final class Builder {
    private Time time = Time.system();
    private Randomness randomness = Randomness.system();
    private Observer observer = Observer.NONE;
    private @Nullable Signer signer;
    private @Nullable Function<String, String> tokens;

    private final List<ValueConverter<?, ?>> converters = new ArrayList<>();

    private Builder() {}

    public Builder time(Time clock) {
      time = clock;
      return this;
    }

    public Builder randomness(Randomness source) {
      randomness = source;
      return this;
    }

    /** Reports commits, conflicts and other activity, for metrics. */
    public Builder observer(Observer listener) {
      observer = listener;
      return this;
    }

    /** Where the private keys that sign checkpoints are. Without one, nothing can be signed. */
    public Builder signer(Signer keys) {
      signer = keys;
      return this;
    }

    /** The token to send to a service. A store that is opened directly needs none. */
    public Builder token(String token) {
      return tokens(tenant -> token);
    }

    /**
     * Supplies tokens for many tenants, or tokens that are renewed. The function is called on each
     * request with the tenant's name, or with the empty name for an administrator's token.
     */
    public Builder tokens(Function<String, String> byTenant) {
      tokens = byTenant;
      return this;
    }

    /** Lets records, rows, keys and filters hold a class that Varve does not know. */
    public Builder converter(ValueConverter<?, ?> converter) {
      converters.add(converter);
      return this;
    }

    /** See {@link Varve#open}. */
    public Varve open(String url) {
      return opener().open(url);
    }

    /** Uses a store that is already open. Closing the result closes the store. */
    public Varve open(Store store) {
      return opener().open(store);
    }

    private VarveOpener opener() {
      return new VarveOpener(
          time, randomness, observer, signer, tokens, ValueConverters.of(converters));
    }
  }
}
