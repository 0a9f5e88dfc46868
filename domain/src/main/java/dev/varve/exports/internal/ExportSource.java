package dev.varve.exports.internal;

import dev.varve.Tenant;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.schema.TableSchema;
import java.util.stream.Stream;

/** One tenant's table, with the schema that it had when the export began. */
public record ExportSource(Tenant tenant, TableSchema schema) {
  /** Every row in that schema, whatever compatible change has been made since. */
  Stream<Row> rows() {
    return tenant.table(schema.name()).pinnedTo(schema.fingerprint()).query(Query.all());
  }
}
