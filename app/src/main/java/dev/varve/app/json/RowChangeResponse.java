package dev.varve.app.json;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.varve.audit.ChangeType;
import dev.varve.audit.RowChange;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One change of the change feed. It is also an event that another store can apply.
 *
 * @param id unique, and the same on every server
 * @param seq the ledger entry that records it
 * @param at when it was made
 * @param actor who made it
 * @param table the table that changed
 * @param type what happened
 * @param row the row's new values, or a deleted row's key; absent for an erasure or a drop
 * @param tableHash the hash of the table's schema today
 * @param schemaVersion the version that this schema was declared with, if any
 * @param erasedSeqs the seq of each change that an erasure removed
 */
@Schema(name = "RowChange")
public record RowChangeResponse(
    String id,
    long seq,
    Instant at,
    String actor,
    String table,
    @Schema(
            type = "string",
            allowableValues = {"insert", "update", "delete", "erase", "drop"})
        String type,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable RowResponse row,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String tableHash,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Long schemaVersion,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<Long> erasedSeqs) {
  public static RowChangeResponse of(RowChange change) {
    return new RowChangeResponse(
        change.id(),
        change.seq(),
        change.at(),
        change.actor(),
        change.table(),
        JsonValues.word(change.type()),
        change.row().toMap().isEmpty() ? null : RowResponse.of(change.row()),
        change.tableHash(),
        JsonValues.orNull(change.schemaVersion()),
        change.type() == ChangeType.ERASE ? change.erasedSeqs() : null);
  }
}
