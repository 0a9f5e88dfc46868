package dev.varve.app.http;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.app.access.Gate;
import dev.varve.app.access.Scope;
import dev.varve.app.access.TelemetryScopes;
import dev.varve.app.json.Shape;
import dev.varve.app.json.Submission;
import dev.varve.app.json.TelemetryShapes;
import dev.varve.encoding.Json;
import dev.varve.encoding.internal.JsonObject;
import dev.varve.encoding.internal.JsonReader;
import dev.varve.error.internal.Misfit;
import dev.varve.paging.internal.PageSize;
import dev.varve.telemetry.IngestResult;
import dev.varve.telemetry.ReplayOptions;
import dev.varve.telemetry.ReplayReport;
import dev.varve.telemetry.ReplayResult;
import dev.varve.telemetry.VerdictQuery;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.annotation.ExecuteOn;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Telemetry, its verdicts, and their replay. */
@Controller("/v1")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
@ExecuteOn(HttpService.WORKERS)
final class TelemetryRoutes {
  private final Gate gate;

  TelemetryRoutes(Gate gate) {
    this.gate = gate;
  }

  /**
   * A record that is sent by itself, and is rejected, gives an error. In a batch it gives a result.
   */
  @Post("/telemetry")
  HttpResponse<byte[]> ingest(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.TELEMETRY_WRITE);
    Batch batch = call.body(Batch::parse);
    List<IngestResult> results = Submission.ingest(call.tenant().telemetry(), batch.records());
    if (batch.isLone()) {
      results.get(0).orElseThrow();
    }
    return Replies.ok(Shape.of("items", results.stream().map(TelemetryShapes::ingested).toList()));
  }

  @Get("/telemetry/subjects")
  HttpResponse<byte[]> subjects(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.TELEMETRY_READ, "cursor");
    return Replies.page(
        call.tenant().telemetry().subjects(call.target().text("cursor")),
        subject -> Shape.of("subject", subject));
  }

  @Post("/telemetry/expire")
  HttpResponse<byte[]> expire(HttpRequest<?> request) {
    Call call = Call.admit(gate, request, Scope.TELEMETRY_EXPIRE);
    return Replies.ok(TelemetryShapes.expiry(call.tenant().telemetry().expire()));
  }

  @Get("/verdicts")
  HttpResponse<byte[]> verdicts(HttpRequest<?> request) {
    Call call =
        Call.admit(
            gate,
            request,
            Scope.TELEMETRY_READ,
            "subject",
            "id",
            "from",
            "to",
            "verdict",
            "descending",
            "page_size",
            "cursor");
    Target target = call.target();
    VerdictQuery query =
        TelemetryShapes.parseQuery(target.text("from"), target.text("to"), target.all("verdict"))
            .subject(target.text("subject"))
            .id(target.text("id"))
            .descending(target.flag("descending"))
            .pageSize(target.pageSize())
            .after(target.text("cursor"));
    return Replies.page(call.tenant().telemetry().page(query), TelemetryShapes::record);
  }

  @Post("/ledger/replay")
  HttpResponse<byte[]> replay(HttpRequest<?> request) {
    Call call =
        Call.admit(
            gate, request, TelemetryScopes.forReplay(Call.asks(request, "record")), "record");
    boolean record = call.target().flag("record");
    ReplayBody body = call.body(ReplayBody::parse);
    List<Shape> items = new ArrayList<>();
    ReplayReport report =
        call.tenant()
            .telemetry()
            .replay(
                body.options().recording(record),
                result -> {
                  if (items.size() < PageSize.MAX
                      && (body.withMatched() || result.outcome() != ReplayResult.Outcome.MATCHED)) {
                    items.add(TelemetryShapes.replayed(result));
                  }
                });
    long wanted =
        report.diverged() + report.skipped() + (body.withMatched() ? report.matched() : 0);
    return Replies.ok(
        TelemetryShapes.report(report)
            .with("items", items)
            .with("items_left_out", wanted - items.size()));
  }

  /** One record, an array of them, or JSON Lines. Parsing stops where the limit is passed. */
  private record Batch(List<Submission> records, boolean isLone) {
    static Batch parse(String text) {
      try (JsonParser parser = JsonReader.FACTORY.createParser(text)) {
        boolean array = parser.nextToken() == JsonToken.START_ARRAY;
        if (array) {
          parser.nextToken();
        } else if (!parser.hasCurrentToken()) {
          throw new Misfit("it is empty", "Send a record, or an array of them");
        }
        List<Submission> records = new ArrayList<>();
        for (;
            parser.hasCurrentToken() && !parser.hasToken(JsonToken.END_ARRAY);
            parser.nextToken()) {
          Submission.checkCount(records.size() + 1);
          records.add(Submission.ofTree(JsonReader.read(parser)));
        }
        if (parser.nextToken() != null) {
          throw new Misfit("more follows the array", "Send one array");
        }
        return new Batch(records, !array && records.size() == 1);
      } catch (JsonProcessingException e) {
        throw JsonReader.explain(e);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private record ReplayBody(ReplayOptions options, boolean withMatched) {
    static ReplayBody parse(String text) {
      JsonObject body =
          JsonObject.of(
              text.isBlank() ? Map.of() : JsonReader.parse(text),
              "the request",
              "from",
              "to",
              "rule_set",
              "with_matched");
      Object rules = body.get("rule_set");
      return new ReplayBody(
          ReplayOptions.range(
                  Objects.requireNonNullElse(body.optionalCount("from"), 1L),
                  Objects.requireNonNullElse(body.optionalCount("to"), Long.MAX_VALUE))
              .withRuleSet(
                  rules instanceof Map ? Json.of(rules).toString() : body.optionalText("rule_set")),
          body.flag("with_matched"));
    }
  }
}
