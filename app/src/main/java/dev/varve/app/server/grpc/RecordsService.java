package dev.varve.app.server.grpc;

import dev.varve.app.server.auth.Scope;
import dev.varve.client.spi.BatchWire;
import dev.varve.client.spi.QueryWire;
import dev.varve.client.spi.ValueWire;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.RecordsGrpc;
import dev.varve.client.v1.RecordsProto.*;
import dev.varve.error.spi.Errors;
import dev.varve.records.WriteBatch;
import dev.varve.records.spi.RangeRead;
import dev.varve.schema.TableSchema;
import dev.varve.spi.RecordTenant;
import io.grpc.ServerServiceDefinition;
import io.micronaut.context.annotation.Factory;
import jakarta.inject.Singleton;
import java.util.List;

/** Implements the gRPC service {@code varve.v1.Records}: reading, querying and writing rows. */
@Factory
final class RecordsService {

  @Singleton
  ServerServiceDefinition definition(GrpcServiceBuilder builder) {
    return builder
        .unary(RecordsGrpc.getGetSchemaMethod(), Scope.RECORDS_READ, RecordsService::schema)
        .unary(RecordsGrpc.getGetRowMethod(), Scope.RECORDS_READ, RecordsService::get)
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
        tenant.recordAccess().schema(QueryWire.table(request.getTable(), request.getFingerprint()));
    return GetSchemaResponse.newBuilder().setSchemaJson(schema.toJson()).build();
  }

  private static GetRowResponse get(RecordTenant tenant, GetRowRequest request) {
    GetRowResponse.Builder found = GetRowResponse.newBuilder();
    tenant
        .recordAccess()
        .get(
            QueryWire.table(request.getTable(), request.getFingerprint()),
            ValueWire.readAll(request.getKeyList()))
        .ifPresent(row -> found.setRow(ValueWire.writeRow(row)).setEtag(row.etag()));
    return found.build();
  }

  private static QueryRowsResponse query(RecordTenant tenant, QueryRowsRequest request) {
    return QueryWire.write(
        tenant
            .recordAccess()
            .page(
                QueryWire.table(request.getTable(), request.getFingerprint()),
                QueryWire.read(request.getQuery())));
  }

  /**
   * A write that depends on earlier reads also needs {@code records:read}, because whether it
   * succeeds reveals what the rows contain.
   */
  private static List<Scope> scopesForReads(WriteRowsRequest request) {
    return request.getReadsCount() == 0 ? List.of() : List.of(Scope.RECORDS_READ);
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
    return BatchWire.write(
        request.getTransaction()
            ? tenant.recordAccess().commitTransaction(batch, reads)
            : tenant.recordAccess().write(batch, reads));
  }
}
