package dev.varve.app.json;

import static com.fasterxml.jackson.annotation.JsonInclude.Include.NON_NULL;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.varve.records.WriteResult;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of a transaction.
 *
 * @param written how many rows were written
 * @param deleted how many rows were deleted
 * @param seq the sequence number of its ledger entry; null if there was nothing to write
 * @param updated the row that each update left, in order; absent if there was no update
 */
@Schema(name = "Committed")
public record CommitResponse(
    long written,
    long deleted,
    @Nullable Long seq,
    @JsonInclude(NON_NULL) @Nullable List<RowResponse> updated) {
  public static CommitResponse of(WriteResult result) {
    return new CommitResponse(
        result.written(),
        result.deleted(),
        JsonValues.orNull(result.seq()),
        result.updated().isEmpty()
            ? null
            : result.updated().stream().map(RowResponse::of).toList());
  }
}
