package dev.varve.app.server.http;

import static dev.varve.app.server.auth.Scope.LEDGER_READ;
import static dev.varve.app.server.auth.Scope.TELEMETRY_EXPIRE;
import static dev.varve.app.server.auth.Scope.TELEMETRY_READ;
import static dev.varve.app.server.auth.Scope.TELEMETRY_WRITE;

import dev.varve.Tenant;
import dev.varve.app.json.ExpiredReadingsResponse;
import dev.varve.app.json.IngestBatchResponse;
import dev.varve.app.json.JudgedReadingResponse;
import dev.varve.app.json.PageResponse;
import dev.varve.app.json.ReplayResponse;
import dev.varve.app.json.ReplayTotalsResponse;
import dev.varve.app.json.ReplayedReadingResponse;
import dev.varve.app.json.SubjectResponse;
import dev.varve.app.json.SubmittedReading;
import dev.varve.app.json.VerdictQueryParser;
import dev.varve.app.server.auth.GuardedOption;
import dev.varve.paging.spi.PageSize;
import dev.varve.telemetry.IngestResult;
import dev.varve.telemetry.ReplayReport;
import dev.varve.telemetry.ReplayResult;
import dev.varve.telemetry.VerdictQuery;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.http.annotation.RequestAttribute;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * HTTP routes that ingest and expire readings, list subjects and verdicts, and re-evaluate
 * verdicts.
 */
@Controller("/v1")
@JsonRoutes
@Tag(name = "telemetry")
final class TelemetryRoutes {
  /**
   * Store and judge one reading or many. The body may also be JSON Lines. A rejected reading gives
   * an error if it was sent alone, and a result if it was in a batch.
   */
  @Post("/telemetry")
  @RequiresScope(TELEMETRY_WRITE)
  IngestBatchResponse ingestReadings(@RequestAttribute Tenant tenant, @Body ReadingsBody body) {
    List<IngestResult> results = SubmittedReading.ingest(tenant.telemetry(), body.records());
    if (body.isLone()) {
      results.get(0).orElseThrow();
    }
    return IngestBatchResponse.of(results);
  }

  /** List the subjects that have readings. */
  @Get("/telemetry/subjects")
  @RequiresScope(TELEMETRY_READ)
  PageResponse<SubjectResponse> listSubjects(
      @RequestAttribute Tenant tenant, @Nullable @QueryValue String cursor) {
    return PageResponse.of(tenant.telemetry().subjects(cursor), SubjectResponse::new);
  }

  /** Drop the days that are past retention. */
  @Post("/telemetry/expire")
  @RequiresScope(TELEMETRY_EXPIRE)
  ExpiredReadingsResponse expireReadings(@RequestAttribute Tenant tenant) {
    return ExpiredReadingsResponse.of(tenant.telemetry().expire());
  }

  /** List readings with their verdicts. */
  @Get("/verdicts")
  @RequiresScope(TELEMETRY_READ)
  PageResponse<JudgedReadingResponse> listVerdicts(
      @RequestAttribute Tenant tenant,
      @Parameter(example = "boiler") @Nullable @QueryValue String subject,
      @Nullable @QueryValue String id,
      @Schema(format = "date-time") @Nullable @QueryValue String from,
      @Schema(format = "date-time") @Nullable @QueryValue String to,
      @QueryValue List<String> verdict,
      @QueryValue boolean descending,
      @QueryValue("page_size") int pageSize,
      @Nullable @QueryValue String cursor) {
    VerdictQuery query =
        VerdictQueryParser.parse(from, to, verdict)
            .subject(subject)
            .id(id)
            .descending(descending)
            .pageSize(pageSize)
            .after(cursor);
    return PageResponse.of(tenant.telemetry().page(query), JudgedReadingResponse::of);
  }

  /** Evaluate recorded verdicts again. */
  @Post("/ledger/replay")
  @RequiresScope(
      value = {LEDGER_READ, TELEMETRY_READ},
      options = GuardedOption.RECORD)
  ReplayResponse replayVerdicts(
      @RequestAttribute Tenant tenant,
      @QueryValue boolean record,
      @Nullable @Body ReplayBody given) {
    ReplayBody body = Objects.requireNonNullElse(given, ReplayBody.EMPTY);
    List<ReplayedReadingResponse> items = new ArrayList<>();
    ReplayReport report =
        tenant
            .telemetry()
            .replay(
                body.options().recording(record),
                result -> {
                  if (items.size() < PageSize.MAX
                      && (body.withMatched() || result.outcome() != ReplayResult.Outcome.MATCHED)) {
                    items.add(ReplayedReadingResponse.of(result));
                  }
                });
    long wanted =
        report.diverged() + report.skipped() + (body.withMatched() ? report.matched() : 0);
    return new ReplayResponse(ReplayTotalsResponse.of(report), items, wanted - items.size());
  }
}
