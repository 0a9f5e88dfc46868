package dev.varve.catalog.spi;

import dev.varve.catalog.TableInfo;
import java.util.List;
import java.util.stream.Stream;

/**
 * Lists the tables of all tenants in few round trips. The {@link dev.varve.catalog.Fleet} of an
 * embedded store is one.
 */
public interface FleetCatalogs {
  /**
   * One tenant's tables, by name.
   *
   * @param damaged whether they could not be read
   */
  record TenantCatalog(String tenant, List<TableInfo> tables, boolean damaged) {}

  /** Every tenant by name, fetched as the stream is read. */
  Stream<TenantCatalog> catalogs();
}
