package dev.varve.client.spi;

import dev.varve.client.v1.TenantsProto;
import dev.varve.tenancy.TenantInfo;
import dev.varve.tenancy.Usage;
import dev.varve.tenancy.spi.TenantInfoValue;
import dev.varve.tenancy.spi.UsageValue;
import java.util.Collections;
import java.util.TreeMap;

/** Converts tenant descriptions and usage to and from protobuf. */
public final class TenantWire {
  private TenantWire() {}

  public static TenantsProto.TenantInfo write(TenantInfo tenant) {
    return TenantsProto.TenantInfo.newBuilder()
        .setName(tenant.name())
        .setCreatedAt(WireConversions.write(tenant.createdAt()))
        .setCreatedBy(tenant.createdBy())
        .putAllSettings(tenant.settings())
        .setUsage(write(tenant.usage()))
        .build();
  }

  public static TenantInfo read(TenantsProto.TenantInfo in) {
    return new TenantInfoValue(
        in.getName(),
        WireConversions.read(in.getCreatedAt()),
        in.getCreatedBy(),
        Collections.unmodifiableMap(new TreeMap<>(in.getSettingsMap())),
        read(in.getUsage()));
  }

  private static TenantsProto.Usage write(Usage usage) {
    return TenantsProto.Usage.newBuilder()
        .setStoredBytes(usage.storedBytes())
        .setTables(usage.tables())
        .setRows(usage.rows())
        .setReadings(usage.readings())
        .setPendingEvents(usage.pendingEvents())
        .build();
  }

  private static Usage read(TenantsProto.Usage in) {
    return new UsageValue(
        in.getStoredBytes(), in.getTables(), in.getRows(), in.getReadings(), in.getPendingEvents());
  }
}
