package dev.varve.app.json;

import static com.fasterxml.jackson.annotation.JsonInclude.Include.NON_NULL;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.varve.catalog.EnsureResult;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What ensuring a schema did to a table, or would do in a dry run.
 *
 * @param table the table afterwards
 * @param outcome what happened to the table
 * @param dryRun whether this was only a trial, which wrote nothing
 * @param changes the differences from the previous schema
 * @param warnings what Varve records but does not enforce, and signs of an undone upgrade
 * @param declaredFingerprint that of the schema in the request, which a stale client pins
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
    List<String> warnings,
    @JsonInclude(NON_NULL) @Nullable Fingerprint declaredFingerprint) {
  public static EnsureResponse of(EnsureResult result, boolean dryRun) {
    return new EnsureResponse(
        TableResponse.of(result.table()),
        JsonValues.word(result.outcome()),
        dryRun,
        result.changes().stream().map(ChangeResponse::of).toList(),
        result.warnings(),
        null);
  }

  /** This response, to the caller who declared the schema. */
  public EnsureResponse declaring(TableSchema schema) {
    return new EnsureResponse(table, outcome, dryRun, changes, warnings, schema.fingerprint());
  }
}
