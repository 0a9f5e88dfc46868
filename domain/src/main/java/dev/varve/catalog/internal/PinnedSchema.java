package dev.varve.catalog.internal;

import dev.varve.catalog.Compatibility;
import dev.varve.catalog.Compatibility.Status;
import dev.varve.catalog.spi.CatalogResults;
import dev.varve.catalog.spi.ClientSchema;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.schema.Column;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import dev.varve.schema.internal.ColumnPairs;
import dev.varve.schema.internal.SchemaDiff;
import dev.varve.schema.internal.TypeChange;
import dev.varve.storage.internal.TypedKey;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Compares the schema that a client was built for with the table's current schema. Says whether the
 * client can read and write, and maps the client's columns to the stored rows.
 */
public final class PinnedSchema {
  private final Fingerprint fingerprint;
  private final List<TypedKey> sources;
  private final List<String> reasons = new ArrayList<>();
  private TableState state;
  private Status status = Status.COMPATIBLE;
  private boolean canRead = true;
  private boolean canWrite = true;
  private boolean canWriteSome = true;
  private @Nullable RowProjection projection;
  private @Nullable RowProjection filterable;

  private PinnedSchema(TableState state, Fingerprint fingerprint, List<TypedKey> sources) {
    this.state = state;
    this.fingerprint = fingerprint;
    this.sources = sources;
  }

  /** For a client that names no fingerprint, and so uses the current schema. */
  public static PinnedSchema current(TableState state) {
    PinnedSchema pin =
        new PinnedSchema(state, state.live().current().schema().fingerprint(), List.of());
    pin.status = Status.CURRENT;
    pin.projection = state.live().projection();
    return pin;
  }

  static PinnedSchema unknown(TableState state, Fingerprint fingerprint, List<TypedKey> sources) {
    PinnedSchema pin = new PinnedSchema(state, fingerprint, sources);
    pin.forbid(true, true, "table " + state.name() + " never had this fingerprint");
    pin.status = Status.UNKNOWN;
    return pin;
  }

  /** {@code record} is null unless the client is a Java record, which sees only what it names. */
  static PinnedSchema of(TableState state, ClientColumns client, @Nullable ClientSchema record) {
    TableSchema visible = record == null ? client.schema() : record.visiblePart(client.schema());
    if (client.sources().isEmpty() && visible.equals(client.schema())) {
      return current(state);
    }
    PinnedSchema pin = new PinnedSchema(state, client.schema().fingerprint(), client.sources());
    pin.compare(visible, client, record != null);
    if (pin.canRead || pin.canWriteSome) {
      pin.project(visible, client);
    }
    return pin;
  }

  private void project(TableSchema visible, ClientColumns client) {
    List<Column> awaited =
        visible.columns().stream()
            .filter(column -> client.awaited().contains(column.name()))
            .toList();
    RowLayout layout = state.live().awaiting(awaited);
    state = state.withLayout(layout);
    ToIntFunction<String> positions =
        name -> {
          String now = client.pairs().newName(name);
          return now == null
              ? layout.awaitedPosition(name)
              : layout.position(layout.current(), now);
        };
    projection = new RowProjection(visible, positions);
    TableSchema.Builder wider = visible.toBuilder();
    for (Column column : client.schema().columns()) {
      String now = client.pairs().newName(column.name());
      if (visible.column(column.name()).isEmpty()
          && now != null
          && layout.projection().field(now).column().type().equals(column.type())) {
        wider.column(column);
      }
    }
    filterable =
        visible.equals(client.schema()) ? projection : new RowProjection(wider.build(), positions);
  }

  private void compare(TableSchema visible, ClientColumns client, boolean isRecord) {
    TableSchema now = state.live().current().schema();
    ColumnPairs pairs = client.pairs();
    // A newer client need not wait for its schema: each of its writes is checked by its values.
    boolean ahead = client.age() == ClientColumns.Age.NEWER;
    for (Column column : visible.columns()) {
      String name = pairs.newName(column.name());
      if (name != null) {
        compare(column, now.column(name).orElseThrow(), ahead);
      } else if (!client.awaited().contains(column.name())) {
        forbid(true, true, whyMissing(column, client));
      } else if (SchemaDiff.isRequired(column)) {
        forbid(true, true, "the table does not have the required column " + column.name() + " yet");
      } else {
        restrictWrites(
            true,
            "the table does not have column " + column.name() + " yet, so a write cannot set it");
      }
    }
    for (Column column : now.columns()) {
      String name = pairs.oldName(column.name());
      if ((name == null || visible.column(name).isEmpty()) && SchemaDiff.isRequired(column)) {
        restrictWrites(
            ahead || isRecord,
            "column "
                + column.name()
                + (ahead ? " is still" : " is new,")
                + " not null and has no default, so the client cannot fill it");
      }
    }
    if (!pairs.same(visible.primaryKey(), now.primaryKey())) {
      forbid(true, true, "the primary key was changed");
    }
  }

  private static String whyMissing(Column column, ClientColumns client) {
    if (client.isPrivate()) {
      return "a column that the client needs was dropped, or this table never had it";
    }
    return client.age() == ClientColumns.Age.OLDER
        ? "column " + column.name() + " was dropped"
        : "no column of the table is known to be the client's " + column.name();
  }

  private void compare(Column client, Column now, boolean ahead) {
    String column = "column " + client.name();
    String retyped = column + " is now " + now.type() + ", not " + client.type();
    switch (TypeChange.between(client.type(), now.type())) {
      case SAME -> {}
      case WIDER -> forbid(true, false, retyped + ", so a stored value may not fit the client");
      case NARROWER -> restrictWrites(ahead, retyped + ", so the client's values may not fit");
      case OTHER -> forbid(true, true, retyped);
    }
    if (client.isNotNull() && !now.isNotNull()) {
      forbid(true, false, column + " may now be null, which the client does not expect");
    } else if (!client.isNotNull() && now.isNotNull()) {
      restrictWrites(ahead, column + " is now not null, and the client may write null");
    } else if (SchemaDiff.isRequired(now) && !SchemaDiff.isRequired(client)) {
      restrictWrites(ahead, column + " no longer has a default, and the client may leave it out");
    }
  }

  private void forbid(boolean reading, boolean writing, String reason) {
    status = Status.INCOMPATIBLE;
    canRead &= !reading;
    canWrite &= !writing;
    canWriteSome &= !writing;
    reasons.add(reason);
  }

  /** Not every write can succeed. With {@code byValue}, those whose values fit are still taken. */
  private void restrictWrites(boolean byValue, String reason) {
    forbid(false, !byValue, reason);
    canWrite = false;
  }

  /** The table's state, with a position in its layout for each column that the client awaits. */
  public TableState state() {
    return state;
  }

  /** The keys, besides the table's state, whose values this depends on. */
  public List<TypedKey> sources() {
    return sources;
  }

  Compatibility compatibility() {
    return new CatalogResults.CompatibilityResult(status, canRead, canWrite, List.copyOf(reasons));
  }

  /** The client's view of the rows. Throws {@code incompatible_schema} if it cannot read them. */
  public RowProjection forReading() {
    return allowed(canRead, "read");
  }

  /** The columns that a query may filter and order by, which a Java record need not name. */
  public RowProjection forQuerying() {
    RowProjection readable = forReading();
    return filterable == null ? readable : filterable;
  }

  /** The client's view of the rows. Throws {@code incompatible_schema} if it cannot write them. */
  public RowProjection forWriting() {
    return allowed(canWriteSome, "write");
  }

  /** The client's view of the rows, if it can read them or write them. */
  public RowProjection forEither() {
    return allowed(canRead || canWriteSome, "use");
  }

  private RowProjection allowed(boolean allowed, String verb) {
    if (!allowed || projection == null) {
      throw Errors.cannot(
              ErrorCode.INCOMPATIBLE_SCHEMA,
              verb + " table " + state.name() + " as " + fingerprint,
              String.join("; ", reasons),
              "Rebuild the client for the table's current schema")
          .with("table", state.name());
    }
    return projection;
  }
}
