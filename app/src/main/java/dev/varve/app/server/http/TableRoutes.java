package dev.varve.app.server.http;

import static dev.varve.app.server.auth.Scope.CATALOG_DROP;
import static dev.varve.app.server.auth.Scope.CATALOG_READ;
import static dev.varve.app.server.auth.Scope.CATALOG_WRITE;

import dev.varve.Tenant;
import dev.varve.app.json.CompatibilityResponse;
import dev.varve.app.json.DiffResponse;
import dev.varve.app.json.EnsureResponse;
import dev.varve.app.json.GenerationResponse;
import dev.varve.app.json.PageResponse;
import dev.varve.app.json.TableDetailResponse;
import dev.varve.app.json.TableResponse;
import dev.varve.app.server.auth.GuardedOption;
import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.HistoryQuery;
import dev.varve.error.spi.Errors;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Delete;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Put;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.http.annotation.RequestAttribute;
import io.micronaut.http.annotation.Status;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.enums.ParameterIn;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/**
 * HTTP routes that list, describe, declare and drop a tenant's tables, and read their schema
 * history.
 */
@Controller("/v1/tables")
@JsonRoutes
@Tag(name = "catalog")
final class TableRoutes {
  /** Any one segment. A plain variable would not match one with a plus or a bracket. */
  static final String TABLE = "/{table:[^\\x2f]+}";

  /** List the tables. */
  @Get
  @RequiresScope(CATALOG_READ)
  PageResponse<TableResponse> listTables(
      @RequestAttribute Tenant tenant, @Nullable @QueryValue String cursor) {
    return PageResponse.of(tenant.catalog().page(cursor), TableResponse::of);
  }

  /** Get a table with its schema. */
  @Get(TABLE)
  @RequiresScope(CATALOG_READ)
  TableDetailResponse describeTable(@RequestAttribute Tenant tenant, String table) {
    return TableDetailResponse.of(tenant.catalog().describe(table));
  }

  /** Make a table have this schema. */
  @Put(TABLE)
  @RequiresScope(value = CATALOG_WRITE, options = GuardedOption.ALLOW_BREAKING)
  @Parameter(name = AuthenticationFilter.IDEMPOTENCY_KEY, in = ParameterIn.HEADER)
  @ApiResponse(responseCode = "200", useReturnTypeSchema = true)
  @ApiResponse(responseCode = "201", useReturnTypeSchema = true)
  HttpResponse<EnsureResponse> ensureTable(
      @RequestAttribute Tenant tenant,
      String table,
      @QueryValue("allow_breaking") boolean allowBreaking,
      @QueryValue("dry_run") boolean dryRun,
      @QueryValue("no_wait") boolean noWait,
      @Nullable @QueryValue String note,
      @Body TableSchema schema) {
    requireNamed(table, schema);
    EnsureOptions options =
        EnsureOptions.defaults()
            .allowBreaking(allowBreaking)
            .dryRun(dryRun)
            .waiting(!noWait)
            .note(note);
    EnsureResult result = tenant.catalog().ensure(schema, options);
    boolean created = result.outcome() == EnsureResult.Outcome.CREATED && !dryRun;
    return HttpResponse.status(created ? HttpStatus.CREATED : HttpStatus.OK)
        .body(EnsureResponse.of(result, dryRun).declaring(schema));
  }

  /** Drop a table and its rows. */
  @Delete(TABLE)
  @RequiresScope(CATALOG_DROP)
  @Status(HttpStatus.NO_CONTENT)
  @Parameter(name = AuthenticationFilter.IDEMPOTENCY_KEY, in = ParameterIn.HEADER)
  void dropTable(@RequestAttribute Tenant tenant, String table) {
    tenant.catalog().drop(table);
  }

  /** List a table's generations. */
  @Get(TABLE + "/history")
  @RequiresScope(CATALOG_READ)
  PageResponse<GenerationResponse> listHistory(
      @RequestAttribute Tenant tenant,
      String table,
      @QueryValue("since_generation") long since,
      @QueryValue("page_size") int pageSize,
      @Nullable @QueryValue String cursor,
      @QueryValue boolean descending,
      @Parameter(example = "true") @QueryValue("with_snapshot") boolean withSnapshot) {
    HistoryQuery query =
        HistoryQuery.all()
            .since(since)
            .pageSize(pageSize)
            .descending(descending)
            .withSnapshot(withSnapshot)
            .after(cursor);
    return PageResponse.of(tenant.catalog().historyPage(table, query), GenerationResponse::of);
  }

  /** Compare two generations. */
  @Get(TABLE + "/diff")
  @RequiresScope(CATALOG_READ)
  DiffResponse diffGenerations(
      @RequestAttribute Tenant tenant,
      String table,
      @Parameter(example = "1") @QueryValue long from,
      @Parameter(example = "2") @QueryValue long to) {
    return DiffResponse.of(table, tenant.catalog().diff(table, from, to));
  }

  /** Tell whether a client built for a schema still works. */
  @Get(TABLE + "/fingerprints/{fingerprint}")
  @RequiresScope(CATALOG_READ)
  CompatibilityResponse checkFingerprint(
      @RequestAttribute Tenant tenant,
      String table,
      @Parameter(example = "0x65098122dea01a9c") String fingerprint) {
    return CompatibilityResponse.of(tenant.catalog().check(table, Fingerprint.parse(fingerprint)));
  }

  static void requireNamed(String table, TableSchema schema) {
    if (!schema.name().equals(table)) {
      throw Errors.invalid(
          "ensure table " + Errors.quote(table),
          "the schema is named " + Errors.quote(schema.name()),
          "Use one name in the path and the body");
    }
  }
}
