package dev.varve.app.server.http;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.app.json.JsonMap;
import dev.varve.app.json.SubmittedReading;
import dev.varve.app.json.TelemetryJsonMapper;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.auth.Scope;
import dev.varve.app.server.auth.TelemetryScopes;
import dev.varve.encoding.Json;
import dev.varve.encoding.internal.JsonObject;
import dev.varve.encoding.internal.JsonReader;
import dev.varve.error.internal.InvalidValueException;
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
  private final RequestAuthorizer authorizer;

  TelemetryRoutes(RequestAuthorizer authorizer) {
    this.authorizer = authorizer;
  }

  /**
   * A record that is sent by itself, and is rejected, gives an error. In a batch it gives a result.
   */
  @Post("/telemetry")
  HttpResponse<byte[]> ingest(HttpRequest<?> request) {
    TenantRequest tenantRequest = TenantRequest.admit(authorizer, request, Scope.TELEMETRY_WRITE);
    Batch batch = tenantRequest.body(Batch::parse);
    List<IngestResult> results =
        SubmittedReading.ingest(tenantRequest.tenant().telemetry(), batch.records());
    if (batch.isLone()) {
      results.get(0).orElseThrow();
    }
    return Replies.ok(
        JsonMap.of("items", results.stream().map(TelemetryJsonMapper::ingested).toList()));
  }

  @Get("/telemetry/subjects")
  HttpResponse<byte[]> subjects(HttpRequest<?> request) {
    TenantRequest tenantRequest =
        TenantRequest.admit(authorizer, request, Scope.TELEMETRY_READ, "cursor");
    return Replies.page(
        tenantRequest.tenant().telemetry().subjects(tenantRequest.target().text("cursor")),
        subject -> JsonMap.of("subject", subject));
  }

  @Post("/telemetry/expire")
  HttpResponse<byte[]> expire(HttpRequest<?> request) {
    TenantRequest tenantRequest = TenantRequest.admit(authorizer, request, Scope.TELEMETRY_EXPIRE);
    return Replies.ok(TelemetryJsonMapper.expiry(tenantRequest.tenant().telemetry().expire()));
  }

  @Get("/verdicts")
  HttpResponse<byte[]> verdicts(HttpRequest<?> request) {
    TenantRequest tenantRequest =
        TenantRequest.admit(
            authorizer,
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
    RequestTarget target = tenantRequest.target();
    VerdictQuery query =
        TelemetryJsonMapper.parseQuery(
                target.text("from"), target.text("to"), target.all("verdict"))
            .subject(target.text("subject"))
            .id(target.text("id"))
            .descending(target.flag("descending"))
            .pageSize(target.pageSize())
            .after(target.text("cursor"));
    return Replies.page(
        tenantRequest.tenant().telemetry().page(query), TelemetryJsonMapper::record);
  }

  @Post("/ledger/replay")
  HttpResponse<byte[]> replay(HttpRequest<?> request) {
    TenantRequest tenantRequest =
        TenantRequest.admit(
            authorizer,
            request,
            TelemetryScopes.forReplay(TenantRequest.asks(request, "record")),
            "record");
    boolean record = tenantRequest.target().flag("record");
    ReplayBody body = tenantRequest.body(ReplayBody::parse);
    List<JsonMap> items = new ArrayList<>();
    ReplayReport report =
        tenantRequest
            .tenant()
            .telemetry()
            .replay(
                body.options().recording(record),
                result -> {
                  if (items.size() < PageSize.MAX
                      && (body.withMatched() || result.outcome() != ReplayResult.Outcome.MATCHED)) {
                    items.add(TelemetryJsonMapper.replayed(result));
                  }
                });
    long wanted =
        report.diverged() + report.skipped() + (body.withMatched() ? report.matched() : 0);
    return Replies.ok(
        TelemetryJsonMapper.report(report)
            .with("items", items)
            .with("items_left_out", wanted - items.size()));
  }

  /** One record, an array of them, or JSON Lines. Parsing stops where the limit is passed. */
  private record Batch(List<SubmittedReading> records, boolean isLone) {
    static Batch parse(String text) {
      try (JsonParser parser = JsonReader.FACTORY.createParser(text)) {
        boolean array = parser.nextToken() == JsonToken.START_ARRAY;
        if (array) {
          parser.nextToken();
        } else if (!parser.hasCurrentToken()) {
          throw new InvalidValueException("it is empty", "Send a record, or an array of them");
        }
        List<SubmittedReading> records = new ArrayList<>();
        for (;
            parser.hasCurrentToken() && !parser.hasToken(JsonToken.END_ARRAY);
            parser.nextToken()) {
          SubmittedReading.checkCount(records.size() + 1);
          records.add(SubmittedReading.ofTree(JsonReader.read(parser)));
        }
        if (parser.nextToken() != null) {
          throw new InvalidValueException("more follows the array", "Send one array");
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
