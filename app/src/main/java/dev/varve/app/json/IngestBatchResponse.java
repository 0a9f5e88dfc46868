package dev.varve.app.json;

import dev.varve.telemetry.IngestResult;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;

/**
 * What happened to a batch of readings.
 *
 * @param items a result for each reading, in the order sent
 */
@Schema(name = "IngestedBatch")
public record IngestBatchResponse(List<IngestResponse> items) {
  public static IngestBatchResponse of(List<IngestResult> results) {
    return new IngestBatchResponse(results.stream().map(IngestResponse::of).toList());
  }
}
