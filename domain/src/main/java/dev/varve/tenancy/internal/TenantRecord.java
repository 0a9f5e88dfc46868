package dev.varve.tenancy.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.storage.internal.UsageCounts;
import dev.varve.storage.spi.TenantNames;
import dev.varve.tenancy.TenantInfo;
import dev.varve.tenancy.Usage;
import dev.varve.tenancy.spi.TenantInfoValue;
import dev.varve.tenancy.spi.UsageValue;
import java.time.Instant;

/** A tenant's entry in the system partition. */
public record TenantRecord(String name, Instant createdAt, String createdBy) {
  public static TenantRecord decode(Bytes stored) {
    ByteReader in = ByteReader.checksummed(stored.array(), "a tenant");
    String name = in.text();
    if (!TenantNames.isWellFormed(name)) {
      throw in.damaged();
    }
    return new TenantRecord(name, in.time(), in.text());
  }

  public TenantInfo with(TenantSettings settings, UsageCounts counts) {
    Usage usage =
        new UsageValue(
            counts.storedBytes(),
            counts.tables(),
            counts.rows(),
            counts.readings(),
            counts.pendingEvents());
    return new TenantInfoValue(name, createdAt, createdBy, settings.inForce(), usage);
  }

  public byte[] encode() {
    return new ByteWriter().text(name).time(createdAt).text(createdBy).toChecksummedBytes();
  }
}
