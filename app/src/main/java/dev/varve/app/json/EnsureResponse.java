package dev.varve.app.json;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.varve.catalog.EnsureResult;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;

/**
 * What ensuring a schema did to a table, or would do in a dry run.
 *
 * @param table the table afterwards
 * @param outcome what happened to the table
 * @param dryRun whether this was only a trial, which wrote nothing
 * @param changes the differences from the previous schema
 * @param warnings what Varve records but does not enforce, and signs of an undone upgrade
 */
@Schema(name = "Ensured")
public record EnsureResponse(
    @JsonUnwrapped TableResponse table,
    @Schema(
            type = "string",
            allowableValues = {"created", "changed", "unchanged", "stale"})
        String outcome,
    boolean dryRun,
    List<ChangeResponse> changes,
    List<String> warnings) {
  public static EnsureResponse of(EnsureResult result, boolean dryRun) {
    return new EnsureResponse(
        TableResponse.of(result.table()),
        JsonValues.word(result.outcome()),
        dryRun,
        result.changes().stream().map(ChangeResponse::of).toList(),
        result.warnings());
  }
}
