package dev.varve.app.json;

import io.swagger.v3.oas.annotations.media.Schema;

/**
 * The result of discarding pending events.
 *
 * @param discarded how many events were discarded
 */
@Schema(name = "Discarded")
public record DiscardResponse(long discarded) {}
