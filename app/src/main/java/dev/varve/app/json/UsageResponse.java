package dev.varve.app.json;

import dev.varve.tenancy.Usage;
import io.swagger.v3.oas.annotations.media.Schema;

/**
 * How much a tenant stores.
 *
 * @param storedBytes the size of its data
 * @param tables how many tables it has
 * @param rows how many rows its tables hold
 * @param readings how many telemetry readings it holds
 * @param pendingEvents how many of its events are pending
 */
@Schema(name = "Usage")
public record UsageResponse(
    long storedBytes, long tables, long rows, long readings, long pendingEvents) {
  public static UsageResponse of(Usage usage) {
    return new UsageResponse(
        usage.storedBytes(), usage.tables(), usage.rows(), usage.readings(), usage.pendingEvents());
  }
}
