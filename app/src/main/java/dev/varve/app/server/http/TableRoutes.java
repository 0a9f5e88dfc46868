package dev.varve.app.server.http;

import dev.varve.app.json.CatalogJsonMapper;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.auth.Scope;
import dev.varve.catalog.Diff;
import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.HistoryQuery;
import dev.varve.error.internal.Errors;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Delete;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import io.micronaut.http.annotation.Put;
import io.micronaut.scheduling.annotation.ExecuteOn;

/** The catalog. */
@Controller("/v1/tables")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
@ExecuteOn(HttpService.WORKERS)
final class TableRoutes {
  /** Any one segment. A plain variable would not match one with a plus or a bracket. */
  static final String TABLE = "/{table:[^\\x2f]+}";

  private final RequestAuthorizer authorizer;

  TableRoutes(RequestAuthorizer authorizer) {
    this.authorizer = authorizer;
  }

  @Get
  HttpResponse<byte[]> list(HttpRequest<?> request) {
    TenantRequest tenantRequest =
        TenantRequest.admit(authorizer, request, Scope.CATALOG_READ, "cursor");
    return Replies.page(
        tenantRequest.tenant().catalog().page(tenantRequest.target().text("cursor")),
        CatalogJsonMapper::table);
  }

  @Get(TABLE)
  HttpResponse<byte[]> describe(HttpRequest<?> request) {
    TenantRequest tenantRequest = TenantRequest.admit(authorizer, request, Scope.CATALOG_READ);
    return Replies.ok(
        CatalogJsonMapper.tableInFull(
            tenantRequest.tenant().catalog().describe(tenantRequest.table())));
  }

  @Put(TABLE)
  HttpResponse<byte[]> ensure(HttpRequest<?> request) {
    TenantRequest tenantRequest =
        TenantRequest.admit(
            authorizer,
            request,
            Scope.CATALOG_WRITE,
            "allow_breaking",
            "dry_run",
            "no_wait",
            "note");
    EnsureOptions options =
        EnsureOptions.defaults()
            .allowBreaking(tenantRequest.target().flag("allow_breaking"))
            .dryRun(tenantRequest.target().flag("dry_run"))
            .waiting(!tenantRequest.target().flag("no_wait"))
            .note(tenantRequest.target().text("note"));
    if (options.allowsBreaking()) {
      RequestAuthorizer.require(tenantRequest.caller(), Scope.CATALOG_DROP);
    }
    TableSchema schema = tenantRequest.body(TableSchema::parse);
    if (!schema.name().equals(tenantRequest.table())) {
      throw Errors.invalid(
          "ensure table " + Errors.quote(tenantRequest.table()),
          "the schema is named " + Errors.quote(schema.name()),
          "Use one name in the path and the body");
    }
    EnsureResult result = tenantRequest.tenant().catalog().ensure(schema, options);
    boolean created = result.outcome() == EnsureResult.Outcome.CREATED && !options.isDryRun();
    return Replies.json(
        created ? HttpStatus.CREATED : HttpStatus.OK,
        CatalogJsonMapper.ensured(result, options.isDryRun()));
  }

  @Delete(TABLE)
  HttpResponse<byte[]> drop(HttpRequest<?> request) {
    TenantRequest tenantRequest = TenantRequest.admit(authorizer, request, Scope.CATALOG_DROP);
    tenantRequest.tenant().catalog().drop(tenantRequest.table());
    return HttpResponse.noContent();
  }

  @Get(TABLE + "/history")
  HttpResponse<byte[]> history(HttpRequest<?> request) {
    TenantRequest tenantRequest =
        TenantRequest.admit(
            authorizer,
            request,
            Scope.CATALOG_READ,
            "since_generation",
            "page_size",
            "cursor",
            "descending",
            "with_snapshot");
    RequestTarget target = tenantRequest.target();
    HistoryQuery query =
        HistoryQuery.all()
            .since(target.count("since_generation", 0))
            .pageSize(target.pageSize())
            .descending(target.flag("descending"))
            .withSnapshot(target.flag("with_snapshot"))
            .after(target.text("cursor"));
    return Replies.page(
        tenantRequest.tenant().catalog().historyPage(tenantRequest.table(), query),
        CatalogJsonMapper::entry);
  }

  @Get(TABLE + "/diff")
  HttpResponse<byte[]> diff(HttpRequest<?> request) {
    TenantRequest tenantRequest =
        TenantRequest.admit(authorizer, request, Scope.CATALOG_READ, "from", "to");
    Diff diff =
        tenantRequest
            .tenant()
            .catalog()
            .diff(
                tenantRequest.table(),
                tenantRequest.target().count("from", 0),
                tenantRequest.target().count("to", 0));
    return Replies.ok(CatalogJsonMapper.diff(tenantRequest.table(), diff));
  }

  @Get(TABLE + "/fingerprints/{fingerprint}")
  HttpResponse<byte[]> check(HttpRequest<?> request) {
    TenantRequest tenantRequest = TenantRequest.admit(authorizer, request, Scope.CATALOG_READ);
    Fingerprint fingerprint = Fingerprint.parse(tenantRequest.target().segments().get(4));
    return Replies.ok(
        CatalogJsonMapper.compatibility(
            tenantRequest.tenant().catalog().check(tenantRequest.table(), fingerprint)));
  }
}
