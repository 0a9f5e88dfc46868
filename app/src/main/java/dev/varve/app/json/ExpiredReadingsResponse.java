package dev.varve.app.json;

import dev.varve.telemetry.Expiry;
import io.swagger.v3.oas.annotations.media.Schema;

/**
 * The result of applying telemetry's retention.
 *
 * @param days how many days of readings were removed
 * @param records how many readings were removed
 */
@Schema(name = "ExpiredReadings")
public record ExpiredReadingsResponse(long days, long records) {
  public static ExpiredReadingsResponse of(Expiry expiry) {
    return new ExpiredReadingsResponse(expiry.days(), expiry.records());
  }
}
