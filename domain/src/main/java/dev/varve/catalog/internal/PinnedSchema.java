package dev.varve.catalog.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.Compatibility;
import dev.varve.catalog.Compatibility.Status;
import dev.varve.catalog.spi.CatalogResults;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.schema.Column;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import dev.varve.schema.internal.ColumnPairs;
import dev.varve.schema.internal.SchemaDiff;
import dev.varve.schema.internal.TypeChange;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Compares the schema that a client was built for with the table's current schema. Says whether the
 * client can read and write, and maps the client's columns to the stored rows.
 */
public final class PinnedSchema {
  private final String table;
  private final Fingerprint fingerprint;
  private final List<String> reasons = new ArrayList<>();
  private Status status = Status.COMPATIBLE;
  private boolean canRead = true;
  private boolean canWrite = true;
  private @Nullable RowProjection projection;

  private PinnedSchema(String table, Fingerprint fingerprint) {
    this.table = table;
    this.fingerprint = fingerprint;
  }

  /** For a client that names no fingerprint, and so uses the current schema. */
  public static PinnedSchema current(TableState state) {
    PinnedSchema pin =
        new PinnedSchema(state.name(), state.live().current().schema().fingerprint());
    pin.status = Status.CURRENT;
    pin.projection = state.live().projection();
    return pin;
  }

  static PinnedSchema unknown(TableState state, Fingerprint fingerprint) {
    PinnedSchema pin = new PinnedSchema(state.name(), fingerprint);
    pin.forbid(true, true, "table " + state.name() + " never had this fingerprint");
    pin.status = Status.UNKNOWN;
    return pin;
  }

  static PinnedSchema of(TableState state, TableSchema client, Map<String, Integer> clientIds) {
    RowLayout layout = state.live();
    TableSchema now = layout.current().schema();
    if (client.equals(now)) {
      return current(state);
    }
    // By name too, so that a column that was dropped and added again serves its old clients.
    ColumnPairs pairs =
        new ColumnPairs()
            .withSameIds(clientIds, layout.current().columnIds())
            .withSameNames(client, now);
    PinnedSchema pin = new PinnedSchema(state.name(), client.fingerprint());
    pin.compare(client, now, pairs);
    if (pin.canRead || pin.canWrite) {
      pin.projection =
          new RowProjection(
              client,
              name -> layout.position(layout.current(), requireNonNull(pairs.newName(name))));
    }
    return pin;
  }

  private void compare(TableSchema client, TableSchema now, ColumnPairs pairs) {
    for (Column column : client.columns()) {
      String name = pairs.newName(column.name());
      if (name == null) {
        forbid(true, true, "column " + column.name() + " was dropped");
      } else {
        compare(column, now.column(name).orElseThrow());
      }
    }
    for (Column column : now.columns()) {
      if (pairs.oldName(column.name()) == null && SchemaDiff.isRequired(column)) {
        forbid(
            false,
            true,
            "column "
                + column.name()
                + " is new, not null and has no default, so the client cannot fill it");
      }
    }
    if (!pairs.same(client.primaryKey(), now.primaryKey())) {
      forbid(true, true, "the primary key was changed");
    }
  }

  private void compare(Column client, Column now) {
    String column = "column " + client.name();
    String retyped = column + " is now " + now.type() + ", not " + client.type();
    switch (TypeChange.between(client.type(), now.type())) {
      case SAME -> {}
      case WIDER -> forbid(true, false, retyped + ", so a stored value may not fit the client");
      case NARROWER -> forbid(false, true, retyped + ", so the client's values may not fit");
      case OTHER -> forbid(true, true, retyped);
    }
    if (client.isNotNull() && !now.isNotNull()) {
      forbid(true, false, column + " may now be null, which the client does not expect");
    } else if (!client.isNotNull() && now.isNotNull()) {
      forbid(false, true, column + " is now not null, and the client may write null");
    } else if (SchemaDiff.isRequired(now) && !SchemaDiff.isRequired(client)) {
      forbid(false, true, column + " no longer has a default, and the client may leave it out");
    }
  }

  private void forbid(boolean reading, boolean writing, String reason) {
    status = Status.INCOMPATIBLE;
    canRead &= !reading;
    canWrite &= !writing;
    reasons.add(reason);
  }

  Compatibility compatibility() {
    return new CatalogResults.CompatibilityResult(status, canRead, canWrite, List.copyOf(reasons));
  }

  /** The client's view of the rows. Throws {@code incompatible_schema} if it cannot read them. */
  public RowProjection forReading() {
    return allowed(canRead, "read");
  }

  /** The client's view of the rows. Throws {@code incompatible_schema} if it cannot write them. */
  public RowProjection forWriting() {
    return allowed(canWrite, "write");
  }

  /** The client's view of the rows, if it can read them or write them. */
  public RowProjection forEither() {
    return allowed(canRead || canWrite, "use");
  }

  private RowProjection allowed(boolean allowed, String verb) {
    if (!allowed || projection == null) {
      throw Errors.cannot(
              ErrorCode.INCOMPATIBLE_SCHEMA,
              verb + " table " + table + " as " + fingerprint,
              String.join("; ", reasons),
              "Rebuild the client for the table's current schema")
          .with("table", table);
    }
    return projection;
  }
}
