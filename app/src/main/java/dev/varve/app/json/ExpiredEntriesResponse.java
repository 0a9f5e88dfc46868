package dev.varve.app.json;

import io.swagger.v3.oas.annotations.media.Schema;

/**
 * The result of applying a ledger's retention.
 *
 * @param expired how many entries were removed
 */
@Schema(name = "ExpiredEntries")
public record ExpiredEntriesResponse(long expired) {}
