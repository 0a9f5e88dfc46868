package dev.varve.app.server.http;

import static dev.varve.app.server.auth.Scope.RECORDS_READ;
import static dev.varve.app.server.auth.Scope.RECORDS_WRITE;

import dev.varve.Tenant;
import dev.varve.app.json.ExplanationResponse;
import dev.varve.app.json.PageResponse;
import dev.varve.app.json.RowErrors;
import dev.varve.app.json.RowResponse;
import dev.varve.app.json.WrittenResponse;
import dev.varve.audit.AsOf;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.Update;
import dev.varve.records.WriteBatch;
import dev.varve.records.spi.TableRef;
import dev.varve.records.spi.WriteResultValue;
import dev.varve.spi.RecordTenant;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Delete;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Patch;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.http.annotation.RequestAttribute;
import io.micronaut.http.annotation.Status;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.enums.ParameterIn;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** HTTP routes that put, insert, update, get, delete and query a table's rows. */
@Controller("/v1/tables" + TableRoutes.TABLE)
@JsonRoutes
@Tag(name = "records")
final class RecordRoutes {
  private static final String RECORDS = "/records";
  private static final String RECORD = "/records/{key:.+}";

  private final CsvDownload csv;

  RecordRoutes(CsvDownload csv) {
    this.csv = csv;
  }

  /** Put one row or many, all or nothing. For one row, the answer has its ETag. */
  @Post(RECORDS)
  @RequiresScope(RECORDS_WRITE)
  @Parameter(name = AuthenticationFilter.IDEMPOTENCY_KEY, in = ParameterIn.HEADER)
  HttpResponse<WrittenResponse> putRows(
      @RequestAttribute RecordTenant tenant,
      String table,
      @RequestAttribute SchemaPin pin,
      @RequestAttribute Preconditions conditions,
      @Body RowsBody body) {
    List<Row> rows = body.rows();
    WriteBatch batch = pin.addTo(new WriteBatch(), table);
    if (!conditions.isEmpty() && rows.size() != 1) {
      throw Errors.invalid(
          "use If-Match or If-None-Match",
          "they are about one row, and the body has " + rows.size(),
          "Send one, or use POST /v1/transactions");
    } else if (!conditions.isEmpty()) {
      TableRef pinned = new TableRef(table, pin.fingerprint());
      conditions.addTo(batch, table, tenant.recordAccess().keyOf(pinned, rows.get(0)));
    }
    rows.forEach(row -> batch.put(table, row));
    return write(tenant, table, pin, batch, rows.size());
  }

  /** Insert one row or many, all or nothing. A key that is taken is already_exists. */
  @Post("/insert")
  @RequiresScope(RECORDS_WRITE)
  @Parameter(name = AuthenticationFilter.IDEMPOTENCY_KEY, in = ParameterIn.HEADER)
  HttpResponse<WrittenResponse> insertRows(
      @RequestAttribute RecordTenant tenant,
      String table,
      @RequestAttribute SchemaPin pin,
      @Body RowsBody body) {
    WriteBatch batch = pin.addTo(new WriteBatch(), table);
    body.rows().forEach(row -> batch.insert(table, row));
    return write(tenant, table, pin, batch, body.rows().size());
  }

  private static HttpResponse<WrittenResponse> write(
      RecordTenant tenant, String table, SchemaPin pin, WriteBatch batch, int rows) {
    MutableHttpResponse<WrittenResponse> response =
        HttpResponse.ok(new WrittenResponse(table, rows));
    if (rows == 0) {
      // Nothing is written, but a table that is missing must still be reported.
      pin.table(tenant, table).putAll(List.of());
    } else if (tenant.write(batch) instanceof WriteResultValue result && result.onlyRow() != null) {
      response.header(HttpHeaders.ETAG, EntityTags.of(result.onlyRow()));
    }
    return response;
  }

  /** Set some columns of a row, and add to others. Answers with the new row and its ETag. */
  @Patch(RECORD)
  @RequiresScope({RECORDS_WRITE, RECORDS_READ})
  @Parameter(name = AuthenticationFilter.IDEMPOTENCY_KEY, in = ParameterIn.HEADER)
  HttpResponse<RowResponse> updateRow(
      @RequestAttribute Tenant tenant,
      String table,
      @RequestAttribute RowKey key,
      @RequestAttribute SchemaPin pin,
      @RequestAttribute Preconditions conditions,
      @Body Update body) {
    WriteBatch batch = conditions.addTo(pin.addTo(new WriteBatch(), table), table, key.toArray());
    // A repeat under an idempotency key has no row if the row has been erased since.
    Row row =
        tenant.write(batch.update(table, body, key.toArray())).updated().stream()
            .findFirst()
            .orElseThrow(() -> RowErrors.noSuchRow("update", table, key.values()));
    return HttpResponse.ok(RowResponse.of(row)).header(HttpHeaders.ETAG, EntityTags.of(row));
  }

  /** Update a row whose key a path cannot carry. */
  @Patch(RECORDS)
  @RequiresScope({RECORDS_WRITE, RECORDS_READ})
  @Parameter(name = AuthenticationFilter.IDEMPOTENCY_KEY, in = ParameterIn.HEADER)
  HttpResponse<RowResponse> updateRowByParameters(
      @RequestAttribute Tenant tenant,
      String table,
      @RequestAttribute RowKey key,
      @RequestAttribute SchemaPin pin,
      @RequestAttribute Preconditions conditions,
      @Body Update body) {
    return updateRow(tenant, table, key, pin, conditions, body);
  }

  /**
   * Get a row, with its ETag, now or as of a ledger entry or a time. The key has one path segment
   * for each of its columns.
   */
  @Get(RECORD)
  @RequiresScope(RECORDS_READ)
  HttpResponse<RowResponse> getRow(
      @RequestAttribute Tenant tenant,
      String table,
      @RequestAttribute RowKey key,
      @RequestAttribute SchemaPin pin,
      @RequestAttribute Preconditions conditions,
      @Nullable @QueryValue("as_of") String asOf) {
    Optional<Row> found =
        asOf == null
            ? pin.table(tenant, table).get(key.toArray())
            : pin.audit(tenant, table).getAsOf(AsOf.parse(asOf), key.toArray());
    Row row = found.orElseThrow(() -> RowErrors.noSuchRow("get", table, key.values()));
    String etag = EntityTags.of(row);
    // ResponseSelector would refuse this too, but could not name the table.
    if (!conditions.allows(etag)) {
      throw Errors.cannot(
              ErrorCode.CONFLICT,
              "meet If-Match",
              "the row has changed",
              "Read it without that header")
          .with("table", table);
    }
    return HttpResponse.ok(RowResponse.of(row))
        .header(HttpHeaders.ETAG, etag)
        .header(HttpHeaders.VARY, SchemaPin.HEADER);
  }

  /** Get a row whose key a path cannot carry. */
  @Get(RECORDS)
  @RequiresScope(RECORDS_READ)
  HttpResponse<RowResponse> getRowByParameters(
      @RequestAttribute Tenant tenant,
      String table,
      @RequestAttribute RowKey key,
      @RequestAttribute SchemaPin pin,
      @RequestAttribute Preconditions conditions,
      @Nullable @QueryValue("as_of") String asOf) {
    return getRow(tenant, table, key, pin, conditions, asOf);
  }

  /** Delete a row. The key has one path segment for each of its columns. */
  @Delete(RECORD)
  @RequiresScope(RECORDS_WRITE)
  @Status(HttpStatus.NO_CONTENT)
  @Parameter(name = AuthenticationFilter.IDEMPOTENCY_KEY, in = ParameterIn.HEADER)
  void deleteRow(
      @RequestAttribute Tenant tenant,
      String table,
      @RequestAttribute RowKey key,
      @RequestAttribute SchemaPin pin,
      @RequestAttribute Preconditions conditions) {
    WriteBatch batch = conditions.addTo(pin.addTo(new WriteBatch(), table), table, key.toArray());
    if (tenant.write(batch.delete(table, key.toArray())).deleted() == 0) {
      throw RowErrors.noSuchRow("delete", table, key.values());
    }
  }

  /** Delete a row whose key a path cannot carry. */
  @Delete(RECORDS)
  @RequiresScope(RECORDS_WRITE)
  @Status(HttpStatus.NO_CONTENT)
  @Parameter(name = AuthenticationFilter.IDEMPOTENCY_KEY, in = ParameterIn.HEADER)
  void deleteRowByParameters(
      @RequestAttribute Tenant tenant,
      String table,
      @RequestAttribute RowKey key,
      @RequestAttribute SchemaPin pin,
      @RequestAttribute Preconditions conditions) {
    deleteRow(tenant, table, key, pin, conditions);
  }

  /** Query rows, or explain the query. With format=csv, get all its rows as one CSV file. */
  @Post("/query")
  @RequiresScope(RECORDS_READ)
  @ApiResponse(responseCode = "200", ref = "#/components/responses/QueryResult")
  HttpResponse<?> queryRows(
      @RequestAttribute RecordTenant tenant,
      String table,
      @RequestAttribute SchemaPin pin,
      @QueryValue boolean explain,
      @Nullable @QueryValue String format,
      @Nullable @Body Query body) {
    Query query = Objects.requireNonNullElse(body, Query.all());
    if (CsvDownload.isAskedFor(format, explain)) {
      return csv.of(tenant, new TableRef(table, pin.fingerprint()), query);
    }
    Table<Row> rows = pin.table(tenant, table);
    return HttpResponse.ok(
        explain
            ? ExplanationResponse.of(rows.explain(query))
            : PageResponse.of(rows.page(query), RowResponse::of));
  }
}
