package dev.varve.client.internal;

import dev.varve.client.internal.wire.BatchWire;
import dev.varve.client.internal.wire.QueryWire;
import dev.varve.client.internal.wire.ValueWire;
import dev.varve.client.internal.wire.Wire;
import dev.varve.client.v1.RecordsGrpc;
import dev.varve.client.v1.RecordsProto.*;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.WriteBatch;
import dev.varve.records.WriteResult;
import dev.varve.records.internal.Answer;
import dev.varve.records.internal.RangeRead;
import dev.varve.records.internal.RecordAccess;
import dev.varve.records.internal.TableRef;
import dev.varve.schema.TableSchema;
import java.util.List;
import java.util.Optional;

/** Reads and writes a tenant's rows over gRPC. */
record RemoteRecords(Link link) implements RecordAccess {
  @Override
  public TableSchema schema(TableRef table) {
    GetSchemaRequest request =
        GetSchemaRequest.newBuilder()
            .setTable(table.name())
            .setFingerprint(Wire.orEmpty(table.pin()))
            .build();
    return TableSchema.parse(link.read(RecordsGrpc.getGetSchemaMethod(), request).getSchemaJson());
  }

  @Override
  public Optional<Row> get(TableRef table, List<Object> key) {
    GetRowRequest request =
        GetRowRequest.newBuilder()
            .setTable(table.name())
            .setFingerprint(Wire.orEmpty(table.pin()))
            .addAllKey(ValueWire.writeAll(key))
            .build();
    GetRowResponse found = link.read(RecordsGrpc.getGetRowMethod(), request);
    return found.hasRow() ? Optional.of(ValueWire.readRow(found.getRow())) : Optional.empty();
  }

  @Override
  public Answer page(TableRef table, Query query) {
    return QueryWire.read(
        link.read(RecordsGrpc.getQueryRowsMethod(), QueryWire.write(table, query)));
  }

  @Override
  public WriteResult write(WriteBatch batch, List<RangeRead> reads) {
    WriteRowsRequest request = BatchWire.write(batch, reads);
    return BatchWire.read(
        BatchWire.writes(request)
            ? link.write(RecordsGrpc.getWriteRowsMethod(), request)
            : link.read(RecordsGrpc.getCheckRowsMethod(), request));
  }
}
