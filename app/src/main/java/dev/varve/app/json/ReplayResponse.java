package dev.varve.app.json;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;

/**
 * The totals of judging stored readings again, with the first results.
 *
 * @param totals the totals
 * @param items the first results
 * @param itemsLeftOut how many more results there were
 */
@Schema(name = "Replay")
public record ReplayResponse(
    @JsonUnwrapped ReplayTotalsResponse totals,
    List<ReplayedReadingResponse> items,
    long itemsLeftOut) {}
