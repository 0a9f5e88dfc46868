package dev.varve.app.json;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.varve.audit.RowVersion;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One change to a row.
 *
 * @param seq the ledger entry that records it
 * @param at when it was made
 * @param actor who made it
 * @param onBehalfOf the end user that the actor claimed to act for; absent if there was none
 * @param type what happened to the row
 * @param generation the table's generation at the time
 * @param row the row as it was written, in that generation's columns; null for a delete
 * @param before the columns that changed, with their earlier values
 */
@Schema(name = "RowVersion")
public record RowVersionResponse(
    long seq,
    Instant at,
    String actor,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String onBehalfOf,
    @Schema(
            type = "string",
            allowableValues = {"insert", "update", "delete"})
        String type,
    long generation,
    @Nullable RowResponse row,
    RowResponse before) {
  public static RowVersionResponse of(RowVersion version) {
    return new RowVersionResponse(
        version.seq(),
        version.at(),
        version.actor(),
        version.onBehalfOf(),
        JsonValues.word(version.type()),
        version.generation(),
        version.row().map(RowResponse::of).orElse(null),
        RowResponse.of(version.before()));
  }
}
