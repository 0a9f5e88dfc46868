package dev.varve.app.server.grpc;

import dev.varve.Tenant;
import dev.varve.app.server.auth.GuardedOption;
import dev.varve.app.server.auth.Scope;
import dev.varve.catalog.HistoryEntry;
import dev.varve.catalog.TableInfo;
import dev.varve.client.spi.CatalogWire;
import dev.varve.client.spi.HistoryWire;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.CatalogGrpc;
import dev.varve.client.v1.CatalogProto.*;
import dev.varve.paging.Page;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import io.grpc.ServerServiceDefinition;
import io.micronaut.context.annotation.Factory;
import jakarta.inject.Singleton;
import java.util.List;

/** Implements the gRPC service {@code varve.v1.Catalog}: table schemas and their history. */
@Factory
final class CatalogService {

  @Singleton
  ServerServiceDefinition definition(GrpcServiceBuilder builder) {
    return builder
        .unary(
            CatalogGrpc.getEnsureTableMethod(),
            Scope.CATALOG_WRITE,
            request -> GuardedOption.ALLOW_BREAKING.scopesIf(request.getAllowBreaking()),
            CatalogService::ensure)
        .unary(
            CatalogGrpc.getDescribeTableMethod(),
            Scope.CATALOG_READ,
            (tenant, request) -> CatalogWire.write(tenant.catalog().describe(request.getTable())))
        .unary(CatalogGrpc.getListTablesMethod(), Scope.CATALOG_READ, CatalogService::list)
        .stream(
            CatalogGrpc.getGetFingerprintHistoryMethod(),
            Scope.CATALOG_READ,
            (tenant, request) ->
                new HistoryStream(tenant.catalog(), request.getTable(), HistoryWire.read(request)))
        .unary(CatalogGrpc.getDiffGenerationsMethod(), Scope.CATALOG_READ, CatalogService::diff)
        .unary(CatalogGrpc.getCheckFingerprintMethod(), Scope.CATALOG_READ, CatalogService::check)
        .unary(CatalogGrpc.getPruneHistoryMethod(), Scope.CATALOG_PRUNE, CatalogService::prune)
        .unary(CatalogGrpc.getDropTableMethod(), Scope.CATALOG_DROP, CatalogService::drop)
        .unary(
            CatalogGrpc.getImportPastMethod(),
            Scope.CATALOG_WRITE,
            // An imported history may contain any change, including breaking ones.
            request -> GuardedOption.ALLOW_BREAKING.scopesIf(true),
            CatalogService::importPast)
        .build(CatalogGrpc.getServiceDescriptor());
  }

  private static EnsureTableResponse ensure(Tenant tenant, EnsureTableRequest request) {
    TableSchema schema = TableSchema.parse(request.getSchemaJson());
    return CatalogWire.write(tenant.catalog().ensure(schema, CatalogWire.options(request)))
        .toBuilder()
        .setDeclaredFingerprint(schema.fingerprint().toString())
        .build();
  }

  private static ListTablesResponse list(Tenant tenant, ListTablesRequest request) {
    Page<TableInfo> page = tenant.catalog().page(WireConversions.orNull(request.getCursor()));
    return ListTablesResponse.newBuilder()
        .addAllItems(page.map(CatalogWire::write).items())
        .setCursor(WireConversions.orEmpty(page.cursor()))
        .build();
  }

  private static DiffGenerationsResponse diff(Tenant tenant, DiffGenerationsRequest request) {
    return CatalogWire.write(
        tenant.catalog().diff(request.getTable(), request.getFrom(), request.getTo()));
  }

  private static CheckFingerprintResponse check(Tenant tenant, CheckFingerprintRequest request) {
    return CatalogWire.write(
        tenant.catalog().check(request.getTable(), Fingerprint.parse(request.getFingerprint())));
  }

  private static PruneHistoryResponse prune(Tenant tenant, PruneHistoryRequest request) {
    long removed = tenant.catalog().prune(request.getTable(), HistoryWire.read(request));
    return PruneHistoryResponse.newBuilder().setRemoved(removed).build();
  }

  private static DropTableResponse drop(Tenant tenant, DropTableRequest request) {
    tenant.catalog().drop(request.getTable());
    return DropTableResponse.getDefaultInstance();
  }

  private static ImportPastResponse importPast(Tenant tenant, ImportPastRequest request) {
    List<HistoryEntry> added =
        tenant
            .catalog()
            .importPast(
                request.getTable(),
                WireConversions.each(request.getStepsList(), HistoryWire::read));
    return ImportPastResponse.newBuilder()
        .addAllAdded(WireConversions.each(added, HistoryWire::write))
        .build();
  }
}
