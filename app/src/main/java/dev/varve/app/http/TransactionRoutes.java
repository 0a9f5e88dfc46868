package dev.varve.app.http;

import dev.varve.app.access.Gate;
import dev.varve.app.access.Scope;
import dev.varve.app.json.RecordShapes;
import dev.varve.error.internal.Errors;
import dev.varve.records.WriteBatch;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.annotation.ExecuteOn;

/** Conditions and writes across tables, all or nothing. */
@Controller("/v1/transactions")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
@ExecuteOn(HttpService.WORKERS)
final class TransactionRoutes {
  private final Gate gate;

  TransactionRoutes(Gate gate) {
    this.gate = gate;
  }

  @Post
  HttpResponse<byte[]> commit(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.RECORDS_WRITE);
    if (!Preconditions.of(request).isEmpty()) {
      throw Errors.invalid(
          "use If-Match or If-None-Match",
          "a transaction is not one row",
          "Put it in \"conditions\"");
    }
    WriteBatch batch = call.body(text -> TransactionBody.parse(text, call.pin()));
    return Replies.ok(RecordShapes.committed(call.tenant().write(batch)));
  }
}
