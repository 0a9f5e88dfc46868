package dev.varve.app.server.grpc;

import dev.varve.app.server.auth.Scope;
import dev.varve.client.spi.AggregateWire;
import dev.varve.client.spi.BatchWire;
import dev.varve.client.spi.ClientSchemaWire;
import dev.varve.client.spi.QueryWire;
import dev.varve.client.spi.RowsWire;
import dev.varve.client.spi.ValueWire;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.RecordsGrpc;
import dev.varve.client.v1.RecordsProto.*;
import dev.varve.client.v1.RecordsProto.DeleteRowsResponse;
import dev.varve.client.v1.RecordsProto.GetRowsResponse;
import dev.varve.error.spi.Errors;
import dev.varve.records.Filter;
import dev.varve.records.Row;
import dev.varve.records.WriteBatch;
import dev.varve.records.spi.RangeRead;
import dev.varve.records.spi.RecordAccess;
import dev.varve.records.spi.TableRef;
import dev.varve.schema.TableSchema;
import dev.varve.spi.RecordTenant;
import io.grpc.ServerServiceDefinition;
import io.micronaut.context.annotation.Factory;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;

/** Implements the gRPC service {@code varve.v1.Records}: reading, querying and writing rows. */
@Factory
final class RecordsService {

  @Singleton
  ServerServiceDefinition definition(GrpcServiceBuilder builder) {
    return builder
        .unary(RecordsGrpc.getGetSchemaMethod(), Scope.RECORDS_READ, RecordsService::schema)
        .unary(RecordsGrpc.getGetRowMethod(), Scope.RECORDS_READ, RecordsService::get)
        .unary(RecordsGrpc.getGetRowsMethod(), Scope.RECORDS_READ, RecordsService::getAll)
        .unary(RecordsGrpc.getAggregateRowsMethod(), Scope.RECORDS_READ, RecordsService::aggregate)
        .unary(
            RecordsGrpc.getDeleteRowsMethod(),
            Scope.RECORDS_WRITE,
            request -> List.of(Scope.RECORDS_READ),
            RecordsService::deleteWhere)
        .unary(RecordsGrpc.getQueryRowsMethod(), Scope.RECORDS_READ, RecordsService::query)
        .unary(
            RecordsGrpc.getWriteRowsMethod(),
            Scope.RECORDS_WRITE,
            RecordsService::scopesForReads,
            RecordsService::write)
        .unary(RecordsGrpc.getCheckRowsMethod(), Scope.RECORDS_READ, RecordsService::check)
        .build(RecordsGrpc.getServiceDescriptor());
  }

  private static GetSchemaResponse schema(RecordTenant tenant, GetSchemaRequest request) {
    TableSchema schema =
        tenant
            .recordAccess()
            .schema(
                ClientSchemaWire.table(
                    request.getTable(), request.getFingerprint(), request.getClient()));
    return GetSchemaResponse.newBuilder().setSchemaJson(schema.toJson()).setCacheable(true).build();
  }

  private static GetRowResponse get(RecordTenant tenant, GetRowRequest request) {
    TableRef table =
        ClientSchemaWire.table(request.getTable(), request.getFingerprint(), request.getClient());
    return RowsWire.write(
        tenant.recordAccess().get(table, ValueWire.readAll(request.getKeyList())));
  }

  private static GetRowsResponse getAll(RecordTenant tenant, GetRowsRequest request) {
    TableRef table =
        ClientSchemaWire.table(request.getTable(), request.getFingerprint(), request.getClient());
    List<Optional<Row>> rows = tenant.recordAccess().getAll(table, RowsWire.keys(request));
    return GetRowsResponse.newBuilder()
        .addAllRows(WireConversions.each(rows, RowsWire::write))
        .build();
  }

  private static AggregateRowsResponse aggregate(
      RecordTenant tenant, AggregateRowsRequest request) {
    TableRef table =
        ClientSchemaWire.table(request.getTable(), request.getFingerprint(), request.getClient());
    return AggregateWire.write(tenant.recordAccess().aggregate(table, AggregateWire.read(request)));
  }

  private static DeleteRowsResponse deleteWhere(RecordTenant tenant, DeleteRowsRequest request) {
    TableRef table =
        ClientSchemaWire.table(request.getTable(), request.getFingerprint(), request.getClient());
    Filter filter = RowsWire.filter(table.name(), request.getRows());
    return DeleteRowsResponse.newBuilder()
        .setDeleted(tenant.recordAccess().deleteWhere(table, filter))
        .build();
  }

  private static QueryRowsResponse query(RecordTenant tenant, QueryRowsRequest request) {
    return QueryWire.write(
        tenant
            .recordAccess()
            .page(
                ClientSchemaWire.table(
                    request.getTable(), request.getFingerprint(), request.getClient()),
                QueryWire.read(request.getQuery())));
  }

  /**
   * A write that updates or tests rows also needs {@code records:read}, because its result reveals
   * what the rows contain.
   */
  private static List<Scope> scopesForReads(WriteRowsRequest request) {
    return BatchWire.reads(request) ? List.of(Scope.RECORDS_READ) : List.of();
  }

  private static WriteRowsResponse check(RecordTenant tenant, WriteRowsRequest request) {
    if (BatchWire.writes(request)) {
      throw Errors.invalid("check the rows", "the request has a write", "Send it to WriteRows");
    }
    return write(tenant, request);
  }

  private static WriteRowsResponse write(RecordTenant tenant, WriteRowsRequest request) {
    WriteBatch batch = BatchWire.read(request);
    List<RangeRead> reads = WireConversions.each(request.getReadsList(), QueryWire::read);
    RecordAccess access =
        tenant
            .recordAccess()
            .forClients(ClientSchemaWire.clients(request))
            .requiringCurrent(BatchWire.requiredCurrent(request));
    return BatchWire.write(
        request.getTransaction()
            ? access.commitTransaction(batch, reads)
            : access.write(batch, reads));
  }
}
