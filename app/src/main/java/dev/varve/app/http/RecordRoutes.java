package dev.varve.app.http;

import dev.varve.app.access.Gate;
import dev.varve.app.access.Scope;
import dev.varve.app.json.RecordShapes;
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

  private final Gate gate;

  RecordRoutes(Gate gate) {
    this.gate = gate;
  }

  @Post(RECORDS)
  @ConditionalWrite
  HttpResponse<byte[]> put(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.RECORDS_WRITE);
    List<Row> rows = call.body(RowsBody::parse);
    Preconditions conditions = Preconditions.of(request);
    if (conditions.isEmpty()) {
      rows(call).putAll(rows);
    } else {
      WriteBatch batch = conditions.addTo(batch(call), call.table(), keyOfOnly(rows, call));
      call.tenant().write(batch.put(call.table(), rows.get(0)));
    }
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
    String etag = EntityTags.of(row);
    // ResponseSelector would refuse this too, but could not name the table.
    if (!Preconditions.of(request).allows(etag)) {
      throw Errors.cannot(
              ErrorCode.CONFLICT,
              "meet If-Match",
              "the row has changed",
              "Read it without that header")
          .with("table", call.table());
    }
    return Replies.ok(RecordShapes.row(row))
        .header(HttpHeaders.ETAG, etag)
        .header(HttpHeaders.VARY, Call.FINGERPRINT);
  }

  @Delete(uris = {RECORD, RECORDS})
  @ConditionalWrite
  HttpResponse<byte[]> delete(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.RECORDS_WRITE, "key");
    List<String> key = key(call.target());
    WriteBatch batch = Preconditions.of(request).addTo(batch(call), call.table(), key.toArray());
    if (call.tenant().write(batch.delete(call.table(), key.toArray())).deleted() == 0) {
      throw RecordShapes.noSuchRow("delete", call.table(), key);
    }
    return HttpResponse.noContent();
  }

  @Post("/query")
  HttpResponse<byte[]> query(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.RECORDS_READ, "explain");
    Query query = call.body(text -> text.isBlank() ? Query.all() : Query.parse(text));
    return call.target().flag("explain")
        ? Replies.ok(RecordShapes.explained(rows(call).explain(query)))
        : Replies.page(rows(call).page(query), RecordShapes::row);
  }

  private static Table<Row> rows(Call call) {
    Fingerprint pin = call.pin();
    Table<Row> table = call.tenant().table(call.table());
    return pin == null ? table : table.pinnedTo(pin);
  }

  private static WriteBatch batch(Call call) {
    Fingerprint pin = call.pin();
    return pin == null ? new WriteBatch() : new WriteBatch().pin(call.table(), pin);
  }

  private static Object[] keyOfOnly(List<Row> rows, Call call) {
    if (rows.size() != 1) {
      throw Errors.invalid(
          "use If-Match or If-None-Match",
          "they are about one row, and the body has " + rows.size(),
          "Send one, or use POST /v1/transactions");
    }
    TableSchema schema =
        RecordTenant.of(call.tenant()).schema(new TableRef(call.table(), call.pin()));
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
