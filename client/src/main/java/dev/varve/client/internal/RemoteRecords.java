package dev.varve.client.internal;

import dev.varve.client.spi.BatchWire;
import dev.varve.client.spi.QueryWire;
import dev.varve.client.spi.ValueWire;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.RecordsGrpc;
import dev.varve.client.v1.RecordsProto.*;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.WriteBatch;
import dev.varve.records.WriteResult;
import dev.varve.records.spi.QueryPageResult;
import dev.varve.records.spi.RangeRead;
import dev.varve.records.spi.RecordAccess;
import dev.varve.records.spi.TableRef;
import dev.varve.schema.TableSchema;
import java.util.List;
import java.util.Optional;

/** Reads and writes a tenant's rows over gRPC. */
record RemoteRecords(TenantRpcClient client) implements RecordAccess {
  @Override
  public TableSchema schema(TableRef table) {
    GetSchemaRequest request =
        GetSchemaRequest.newBuilder()
            .setTable(table.name())
            .setFingerprint(WireConversions.orEmpty(table.pin()))
            .build();
    return TableSchema.parse(
        client.read(RecordsGrpc.getGetSchemaMethod(), request).getSchemaJson());
  }

  @Override
  public Optional<Row> get(TableRef table, List<Object> key) {
    GetRowRequest request =
        GetRowRequest.newBuilder()
            .setTable(table.name())
            .setFingerprint(WireConversions.orEmpty(table.pin()))
            .addAllKey(ValueWire.writeAll(key))
            .build();
    GetRowResponse found = client.read(RecordsGrpc.getGetRowMethod(), request);
    return found.hasRow() ? Optional.of(ValueWire.readRow(found.getRow())) : Optional.empty();
  }

  @Override
  public QueryPageResult page(TableRef table, Query query) {
    return QueryWire.read(
        client.read(RecordsGrpc.getQueryRowsMethod(), QueryWire.write(table, query)));
  }

  @Override
  public WriteResult write(WriteBatch batch, List<RangeRead> reads) {
    return send(BatchWire.write(batch, reads));
  }

  @Override
  public WriteResult commitTransaction(WriteBatch batch, List<RangeRead> reads) {
    // The key that the client draws for its own retries only ever meets the same batch again.
    boolean keyed = client.idempotencyKey() != null;
    return send(BatchWire.write(batch, reads).toBuilder().setTransaction(keyed).build());
  }

  private WriteResult send(WriteRowsRequest request) {
    return BatchWire.read(
        BatchWire.writes(request)
            ? client.write(RecordsGrpc.getWriteRowsMethod(), request)
            : client.readWithKey(RecordsGrpc.getCheckRowsMethod(), request));
  }
}
