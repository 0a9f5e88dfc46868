package dev.varve.app.server.http;

import dev.varve.Tenant;
import dev.varve.audit.TableAudit;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.WriteBatch;
import dev.varve.schema.Fingerprint;
import io.micronaut.http.HttpRequest;
import org.jspecify.annotations.Nullable;

/**
 * The {@code Varve-Fingerprint} header: the schema that the caller says it was built for.
 *
 * @param fingerprint null if the request has no such header
 */
record SchemaPin(@Nullable Fingerprint fingerprint) {
  static final String HEADER = "Varve-Fingerprint";

  static SchemaPin of(HttpRequest<?> request) {
    String given = request.getHeaders().get(HEADER);
    return new SchemaPin(given == null ? null : Fingerprint.parse(given));
  }

  Table<Row> table(Tenant tenant, String name) {
    return fingerprint == null ? tenant.table(name) : tenant.table(name).pinnedTo(fingerprint);
  }

  TableAudit audit(Tenant tenant, String table) {
    return fingerprint == null ? tenant.audit(table) : tenant.audit(table).pinnedTo(fingerprint);
  }

  WriteBatch addTo(WriteBatch batch, String table) {
    return fingerprint == null ? batch : batch.pin(table, fingerprint);
  }
}
