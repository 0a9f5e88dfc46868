package dev.varve.app.server.http;

import dev.varve.app.json.RowJsonMapper;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.auth.Scope;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import dev.varve.internal.RecordTenant;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.WriteBatch;
import dev.varve.records.internal.TableRef;
import dev.varve.schema.Column;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Delete;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.annotation.ExecuteOn;
import java.util.List;

/** A table's rows. */
@Controller("/v1/tables" + TableRoutes.TABLE)
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
@ExecuteOn(HttpService.WORKERS)
final class RecordRoutes {
  private static final String RECORDS = "/records";
  private static final String RECORD = "/records/{key:.+}";
  private static final int SEGMENTS_BEFORE_KEY = 4;

  private final RequestAuthorizer authorizer;

  RecordRoutes(RequestAuthorizer authorizer) {
    this.authorizer = authorizer;
  }

  @Post(RECORDS)
  @ConditionalWrite
  HttpResponse<byte[]> put(HttpRequest<?> request) {
    TenantRequest tenantRequest = TenantRequest.admit(authorizer, request, Scope.RECORDS_WRITE);
    List<Row> rows = tenantRequest.body(RowsBody::parse);
    Preconditions conditions = Preconditions.of(request);
    if (conditions.isEmpty()) {
      rows(tenantRequest).putAll(rows);
    } else {
      WriteBatch batch =
          conditions.addTo(
              batch(tenantRequest), tenantRequest.table(), keyOfOnly(rows, tenantRequest));
      tenantRequest.tenant().write(batch.put(tenantRequest.table(), rows.get(0)));
    }
    return Replies.ok(RowJsonMapper.written(tenantRequest.table(), rows.size()));
  }

  @Get(uris = {RECORD, RECORDS})
  HttpResponse<byte[]> get(HttpRequest<?> request) {
    TenantRequest tenantRequest =
        TenantRequest.admit(authorizer, request, Scope.RECORDS_READ, "key");
    List<String> key = key(tenantRequest.target());
    Row row =
        rows(tenantRequest)
            .get(key.toArray())
            .orElseThrow(() -> RowJsonMapper.noSuchRow("get", tenantRequest.table(), key));
    String etag = EntityTags.of(row);
    // ResponseSelector would refuse this too, but could not name the table.
    if (!Preconditions.of(request).allows(etag)) {
      throw Errors.cannot(
              ErrorCode.CONFLICT,
              "meet If-Match",
              "the row has changed",
              "Read it without that header")
          .with("table", tenantRequest.table());
    }
    return Replies.ok(RowJsonMapper.row(row))
        .header(HttpHeaders.ETAG, etag)
        .header(HttpHeaders.VARY, TenantRequest.FINGERPRINT);
  }

  @Delete(uris = {RECORD, RECORDS})
  @ConditionalWrite
  HttpResponse<byte[]> delete(HttpRequest<?> request) {
    TenantRequest tenantRequest =
        TenantRequest.admit(authorizer, request, Scope.RECORDS_WRITE, "key");
    List<String> key = key(tenantRequest.target());
    WriteBatch batch =
        Preconditions.of(request).addTo(batch(tenantRequest), tenantRequest.table(), key.toArray());
    if (tenantRequest.tenant().write(batch.delete(tenantRequest.table(), key.toArray())).deleted()
        == 0) {
      throw RowJsonMapper.noSuchRow("delete", tenantRequest.table(), key);
    }
    return HttpResponse.noContent();
  }

  @Post("/query")
  HttpResponse<byte[]> query(HttpRequest<?> request) {
    TenantRequest tenantRequest =
        TenantRequest.admit(authorizer, request, Scope.RECORDS_READ, "explain");
    Query query = tenantRequest.body(text -> text.isBlank() ? Query.all() : Query.parse(text));
    return tenantRequest.target().flag("explain")
        ? Replies.ok(RowJsonMapper.explained(rows(tenantRequest).explain(query)))
        : Replies.page(rows(tenantRequest).page(query), RowJsonMapper::row);
  }

  private static Table<Row> rows(TenantRequest tenantRequest) {
    Fingerprint pin = tenantRequest.pin();
    Table<Row> table = tenantRequest.tenant().table(tenantRequest.table());
    return pin == null ? table : table.pinnedTo(pin);
  }

  private static WriteBatch batch(TenantRequest tenantRequest) {
    Fingerprint pin = tenantRequest.pin();
    return pin == null ? new WriteBatch() : new WriteBatch().pin(tenantRequest.table(), pin);
  }

  private static Object[] keyOfOnly(List<Row> rows, TenantRequest tenantRequest) {
    if (rows.size() != 1) {
      throw Errors.invalid(
          "use If-Match or If-None-Match",
          "they are about one row, and the body has " + rows.size(),
          "Send one, or use POST /v1/transactions");
    }
    TableSchema schema =
        RecordTenant.of(tenantRequest.tenant())
            .schema(new TableRef(tenantRequest.table(), tenantRequest.pin()));
    List<String> columns =
        schema.primaryKey().isEmpty() ? List.of(TableSchema.ROW_ID) : schema.primaryKey();
    return columns.stream()
        .map(
            name ->
                rows.get(0)
                    .toMap()
                    .getOrDefault(name, schema.column(name).map(Column::defaultValue).orElse(null)))
        .toArray();
  }

  private static List<String> key(RequestTarget target) {
    List<String> inPath = target.segments().subList(SEGMENTS_BEFORE_KEY, target.segments().size());
    List<String> inQuery = target.all("key");
    if (inPath.isEmpty() == inQuery.isEmpty() || inPath.contains("")) {
      throw Errors.invalid(
          "read the key",
          "it must stand either in the path, with no empty segment, or in key parameters",
          "Write /records/a/b or /records?key=a&key=b");
    }
    return inPath.isEmpty() ? inQuery : inPath;
  }
}
