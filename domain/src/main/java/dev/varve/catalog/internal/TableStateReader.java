package dev.varve.catalog.internal;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.varve.catalog.spi.ClientSchema;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Utf8;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.paging.spi.PageSize;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import org.jspecify.annotations.Nullable;

/**
 * Reads the stored state of tables, for every tenant of a store. Decoded layouts are cached by
 * their stored bytes, so the cache cannot be stale, and tenants with the same schema history share
 * one entry.
 */
public final class TableStateReader {
  private static final long CACHED_COLUMNS = 50_000;
  private static final int NAMES_SEARCHED = 256;

  private final SchemaSnapshots snapshots;
  private final Cache<Bytes, RowLayout> layouts =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(CACHED_COLUMNS)
          .<Bytes, RowLayout>weigher(
              (stored, layout) -> layout.columns().size() + stored.length() / 100)
          .build();

  public TableStateReader(SchemaSnapshots snapshots) {
    this.snapshots = snapshots;
  }

  public SchemaSnapshots snapshots() {
    return snapshots;
  }

  /** The state of a name in a tenant that exists, whether or not it was ever declared. */
  TableState find(TenantView view, String name) {
    return find(view, name, view.get(typedKey(name)));
  }

  private TableState find(TenantView view, String name, @Nullable Bytes stored) {
    if (stored == null) {
      view.requireTenant();
      return TableState.undeclared(name);
    }
    return decode(view, name, stored);
  }

  /** The state of a table that has a history, though it may have been dropped. */
  public TableState everDeclared(TenantView view, String name) {
    return declared(view, find(view, name));
  }

  private static TableState declared(TenantView view, TableState state) {
    if (state.generation() == 0) {
      throw missing(state.name(), "there is no such table" + inAnotherCase(view, state.name()));
    }
    return state;
  }

  /** SQL ignores the case of a name, so people who import a database expect that here. */
  private static String inAnotherCase(TenantView view, String name) {
    return view
        .scan(Keyspace.Family.TABLE.all(), false, NAMES_SEARCHED, PageSize.BYTES)
        .items()
        .stream()
        .map(item -> Keyspace.nameIn(item.typedKey()))
        .filter(name::equalsIgnoreCase)
        .findFirst()
        .map(other -> " (letter case counts: try " + Errors.quote(other) + ")")
        .orElse("");
  }

  /** The state of a table that exists. */
  public TableState existing(TenantView view, String name) {
    return existing(view, name, view.get(typedKey(name)));
  }

  /** The same, given what the view holds in the table's {@link #typedKey}. */
  public TableState existing(TenantView view, String name, @Nullable Bytes stored) {
    TableState state = declared(view, find(view, name, stored));
    if (state.layout() == null) {
      throw missing(name, "it was dropped");
    }
    return state;
  }

  /** How a client that was built for this fingerprint sees the table. */
  public PinnedSchema pin(TenantView view, TableState state, Fingerprint fingerprint) {
    return pin(view, state, fingerprint, null);
  }

  /** How a Java record sees the table. */
  public PinnedSchema pin(TenantView view, TableState state, ClientSchema record) {
    return pin(view, state, record.builtFor(), record);
  }

  private PinnedSchema pin(
      TenantView view, TableState state, Fingerprint fingerprint, @Nullable ClientSchema record) {
    TableSchema carried = record == null ? null : record.stated();
    if (carried != null && !carried.name().equals(state.name())) {
      throw Errors.cannot(
              ErrorCode.INCOMPATIBLE_SCHEMA,
              "use table " + state.name() + " as " + fingerprint,
              "that is a schema of table " + carried.name(),
              "Use a record that was written for this table")
          .with("table", state.name());
    }
    ClientColumnMatcher matcher = new ClientColumnMatcher(view, snapshots, state);
    ClientColumns client = matcher.match(fingerprint, carried);
    if (client != null && record != null && !record.missingFrom(client.schema()).isEmpty()) {
      client =
          new RenamedComponents(view, snapshots, state)
              .follow(client, record, matcher.sourcesOf(fingerprint));
    }
    return client == null
        ? PinnedSchema.unknown(state, fingerprint, matcher.sourcesOf(fingerprint))
        : PinnedSchema.of(state, client, record);
  }

  /** Where a table's state is kept. */
  public static TypedKey typedKey(String name) {
    if (name.indexOf(0) >= 0 || Utf8.length(name) > VarveLimits.NAME_BYTES) {
      throw missing(name, "no table can have such a name");
    }
    return Keyspace.table(Utf8.wellFormed(name));
  }

  TableState decode(TenantView view, String name, Bytes stored) {
    return TableState.decode(
        name,
        stored,
        bytes -> {
          RowLayout layout = layouts.getIfPresent(bytes);
          if (layout == null) {
            layout = RowLayout.decode(bytes, hash -> snapshots.load(view, hash));
            layouts.put(bytes, layout);
          }
          return layout;
        });
  }

  private static VarveException missing(String name, String why) {
    return Errors.notFound(
            "use table " + Errors.quote(name),
            why,
            "See `varve catalog list`, or declare it with `varve catalog ensure`")
        .with("table", name);
  }
}
