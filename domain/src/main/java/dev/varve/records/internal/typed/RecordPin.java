package dev.varve.records.internal.typed;

import dev.varve.catalog.spi.ClientSchema;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.records.BuiltFor;
import dev.varve.records.Pinned;
import dev.varve.records.spi.TableRef;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The schema that a Java record is opened in, and the columns of it that the record names.
 *
 * @param fingerprint null for the table's schema at the time of opening
 * @param json the schema of that fingerprint, if the record carries it
 */
public record RecordPin(
    @Nullable Fingerprint fingerprint, @Nullable String json, List<String> columns) {
  /** The columns that the record sees, and how its calls refer to the table. */
  public record Resolved(TableSchema schema, TableRef table) {}

  static RecordPin of(Class<?> type, List<String> columns) {
    Pinned pinned = type.getAnnotation(Pinned.class);
    BuiltFor builtFor = type.getAnnotation(BuiltFor.class);
    Fingerprint fingerprint = pinned == null ? null : Fingerprint.parse(pinned.value());
    if (builtFor == null) {
      return new RecordPin(fingerprint, null, columns);
    }
    String json = String.join("", builtFor.value());
    Fingerprint carried = TableSchema.parse(json).fingerprint();
    if (fingerprint != null && !fingerprint.equals(carried)) {
      throw Errors.invalid(
          "map rows to " + type.getName(),
          "@Pinned names " + fingerprint + ", and the schema in @BuiltFor is " + carried,
          "Write the record again with `varve catalog codegen`, or remove one of the two");
    }
    return new RecordPin(carried, json, columns);
  }

  RecordPin pinnedTo(Fingerprint other) {
    return other.equals(fingerprint) ? this : new RecordPin(other, null, columns);
  }

  /** Looks the table up. Later calls send the record's schema only if the tenant needs it. */
  public Resolved resolve(Function<TableRef, TableSchema> schemas, String table) {
    if (fingerprint == null) {
      TableSchema current = schemas.apply(new TableRef(table, null));
      ClientSchema client = new ClientSchema(current.fingerprint(), null, columns);
      // Only the store knows whether a component is a column's former name.
      return client.missingFrom(current).isEmpty()
          ? resolved(table, client, current)
          : resolve(schemas, table, client);
    }
    try {
      return resolve(schemas, table, new ClientSchema(fingerprint, null, columns));
    } catch (VarveException refusal) {
      if (json == null || refusal.code() != ErrorCode.INCOMPATIBLE_SCHEMA) {
        throw refusal;
      }
      return resolve(schemas, table, new ClientSchema(fingerprint, json, columns));
    }
  }

  private static Resolved resolve(
      Function<TableRef, TableSchema> schemas, String table, ClientSchema client) {
    return resolved(table, client, schemas.apply(new TableRef(table, client.builtFor(), client)));
  }

  private static Resolved resolved(String table, ClientSchema client, TableSchema schema) {
    TableSchema visible = client.visiblePart(schema);
    return new Resolved(visible, new TableRef(table, visible.fingerprint(), client));
  }
}
