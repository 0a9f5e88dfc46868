package dev.varve.app.http;

import dev.varve.app.access.Gate;
import dev.varve.app.access.Scope;
import dev.varve.app.json.RecordShapes;
import dev.varve.encoding.internal.JsonReader;
import dev.varve.error.internal.Errors;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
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

  private final Gate gate;

  RecordRoutes(Gate gate) {
    this.gate = gate;
  }

  @Post(RECORDS)
  HttpResponse<byte[]> put(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.RECORDS_WRITE);
    List<Row> rows = call.body(RowsBody::parse);
    rows(call).putAll(rows);
    return Replies.ok(RecordShapes.written(call.table(), rows.size()));
  }

  @Get(uris = {RECORD, RECORDS})
  HttpResponse<byte[]> get(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.RECORDS_READ, "key");
    List<String> key = key(call.target());
    Row row =
        rows(call)
            .get(key.toArray())
            .orElseThrow(() -> RecordShapes.noSuchRow("get", call.table(), key));
    return Replies.ok(RecordShapes.row(row));
  }

  @Delete(uris = {RECORD, RECORDS})
  HttpResponse<byte[]> delete(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.RECORDS_WRITE, "key");
    List<String> key = key(call.target());
    if (!rows(call).delete(key.toArray())) {
      throw RecordShapes.noSuchRow("delete", call.table(), key);
    }
    return HttpResponse.noContent();
  }

  @Post("/query")
  HttpResponse<byte[]> query(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.RECORDS_READ);
    Query query =
        call.body(
            text -> text.isBlank() ? Query.all() : RecordShapes.parseQuery(JsonReader.parse(text)));
    return Replies.page(rows(call).page(query), RecordShapes::row);
  }

  private static Table<Row> rows(Call call) {
    return call.tenant().table(call.table());
  }

  private static List<String> key(Target target) {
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
