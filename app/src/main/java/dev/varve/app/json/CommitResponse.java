package dev.varve.app.json;

import dev.varve.records.WriteResult;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The result of a transaction.
 *
 * @param written how many rows were written
 * @param deleted how many rows were deleted
 * @param seq the sequence number of its ledger entry; null if there was nothing to write
 */
@Schema(name = "Committed")
public record CommitResponse(long written, long deleted, @Nullable Long seq) {
  public static CommitResponse of(WriteResult result) {
    return new CommitResponse(result.written(), result.deleted(), JsonValues.orNull(result.seq()));
  }
}
