package dev.varve.app.http;

import dev.varve.app.access.Gate;
import dev.varve.app.access.Scope;
import dev.varve.app.json.CatalogShapes;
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

  private final Gate gate;

  TableRoutes(Gate gate) {
    this.gate = gate;
  }

  @Get
  HttpResponse<byte[]> list(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.CATALOG_READ, "cursor");
    return Replies.page(
        call.tenant().catalog().page(call.target().text("cursor")), CatalogShapes::table);
  }

  @Get(TABLE)
  HttpResponse<byte[]> describe(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.CATALOG_READ);
    return Replies.ok(CatalogShapes.tableInFull(call.tenant().catalog().describe(call.table())));
  }

  @Put(TABLE)
  HttpResponse<byte[]> ensure(HttpRequest<?> request) {
    Call call =
        Call.admit(
            gate, request, Scope.CATALOG_WRITE, "allow_breaking", "dry_run", "no_wait", "note");
    EnsureOptions options =
        EnsureOptions.defaults()
            .allowBreaking(call.target().flag("allow_breaking"))
            .dryRun(call.target().flag("dry_run"))
            .waiting(!call.target().flag("no_wait"))
            .note(call.target().text("note"));
    if (options.allowsBreaking()) {
      Gate.require(call.caller(), Scope.CATALOG_DROP);
    }
    TableSchema schema = call.body(TableSchema::parse);
    if (!schema.name().equals(call.table())) {
      throw Errors.invalid(
          "ensure table " + Errors.quote(call.table()),
          "the schema is named " + Errors.quote(schema.name()),
          "Use one name in the path and the body");
    }
    EnsureResult result = call.tenant().catalog().ensure(schema, options);
    boolean created = result.outcome() == EnsureResult.Outcome.CREATED && !options.isDryRun();
    return Replies.json(
        created ? HttpStatus.CREATED : HttpStatus.OK,
        CatalogShapes.ensured(result, options.isDryRun()));
  }

  @Delete(TABLE)
  HttpResponse<byte[]> drop(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.CATALOG_DROP);
    call.tenant().catalog().drop(call.table());
    return HttpResponse.noContent();
  }

  @Get(TABLE + "/history")
  HttpResponse<byte[]> history(HttpRequest<?> request) {
    Call call =
        Call.admit(
            gate,
            request,
            Scope.CATALOG_READ,
            "since_generation",
            "page_size",
            "cursor",
            "descending",
            "with_snapshot");
    Target target = call.target();
    HistoryQuery query =
        HistoryQuery.all()
            .since(target.count("since_generation", 0))
            .pageSize(target.pageSize())
            .descending(target.flag("descending"))
            .withSnapshot(target.flag("with_snapshot"))
            .after(target.text("cursor"));
    return Replies.page(
        call.tenant().catalog().historyPage(call.table(), query), CatalogShapes::entry);
  }

  @Get(TABLE + "/diff")
  HttpResponse<byte[]> diff(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.CATALOG_READ, "from", "to");
    Diff diff =
        call.tenant()
            .catalog()
            .diff(call.table(), call.target().count("from", 0), call.target().count("to", 0));
    return Replies.ok(CatalogShapes.diff(call.table(), diff));
  }

  @Get(TABLE + "/fingerprints/{fingerprint}")
  HttpResponse<byte[]> check(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.CATALOG_READ);
    Fingerprint fingerprint = Fingerprint.parse(call.target().segments().get(4));
    return Replies.ok(
        CatalogShapes.compatibility(call.tenant().catalog().check(call.table(), fingerprint)));
  }
}
