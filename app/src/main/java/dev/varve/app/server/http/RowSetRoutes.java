package dev.varve.app.server.http;

import static dev.varve.app.server.auth.Scope.RECORDS_READ;
import static dev.varve.app.server.auth.Scope.RECORDS_WRITE;

import dev.varve.Tenant;
import dev.varve.app.json.DeletedResponse;
import dev.varve.app.json.ExplanationResponse;
import dev.varve.app.json.FoundRowsResponse;
import dev.varve.app.json.TotalsResponse;
import dev.varve.encoding.spi.JsonObject;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.records.Aggregation;
import dev.varve.records.Filter;
import dev.varve.records.spi.AggregateResult;
import dev.varve.records.spi.DeleteFilters;
import dev.varve.records.spi.OperationJson;
import dev.varve.records.spi.TableRef;
import dev.varve.spi.RecordTenant;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.http.annotation.RequestAttribute;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.enums.ParameterIn;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** HTTP routes that get, aggregate and delete many rows of a table at once. */
@Controller("/v1/tables" + TableRoutes.TABLE)
@JsonRoutes
@Tag(name = "records")
final class RowSetRoutes {
  /** Keys, each a list of values or the one value. */
  record KeysBody(List<?> keys) {
    static KeysBody parse(String text) {
      JsonObject json = JsonObject.of(JsonReader.parse(text), "the request", "keys");
      return new KeysBody(json.required("keys", List.class, "a list"));
    }
  }

  /** A filter, or the flag for every row. */
  record SelectionBody(@Nullable Filter where, boolean all) {
    static SelectionBody parse(String text) {
      JsonObject json = JsonObject.of(JsonReader.parse(text), "the request", "where", "all");
      return new SelectionBody(
          json.has("where") ? OperationJson.filter(json.get("where")) : null, json.flag("all"));
    }
  }

  /** Get the rows of up to 10,000 keys, at one instant. */
  @Post("/get")
  @RequiresScope(RECORDS_READ)
  FoundRowsResponse getRows(
      @RequestAttribute Tenant tenant,
      String table,
      @RequestAttribute SchemaPin pin,
      @Body KeysBody body) {
    return FoundRowsResponse.of(pin.table(tenant, table).getAll(body.keys()));
  }

  /** Count rows and compute their sums, minimums and maximums, or explain how. */
  @Post("/aggregate")
  @RequiresScope(RECORDS_READ)
  @ApiResponse(responseCode = "200", ref = "#/components/responses/AggregateResult")
  Record aggregateRows(
      @RequestAttribute RecordTenant tenant,
      String table,
      @RequestAttribute SchemaPin pin,
      @QueryValue boolean explain,
      @Nullable @Body Aggregation body) {
    Aggregation asked = Objects.requireNonNullElse(body, Aggregation.all());
    AggregateResult result =
        tenant.recordAccess().aggregate(new TableRef(table, pin.fingerprint()), asked);
    return explain ? ExplanationResponse.of(result) : TotalsResponse.of(asked, result.totals());
  }

  /** Delete any number of rows by a filter, in batches. After a failure, a repeat does the rest. */
  @Post("/delete")
  @RequiresScope({RECORDS_WRITE, RECORDS_READ})
  @Parameter(name = AuthenticationFilter.IDEMPOTENCY_KEY, in = ParameterIn.HEADER)
  DeletedResponse deleteRows(
      @RequestAttribute RecordTenant tenant,
      String table,
      @RequestAttribute SchemaPin pin,
      @Body SelectionBody body) {
    Filter filter = DeleteFilters.choose(table, body.where(), body.all());
    return new DeletedResponse(
        table, tenant.recordAccess().deleteWhere(new TableRef(table, pin.fingerprint()), filter));
  }
}
