package dev.varve.client.internal;

import dev.varve.catalog.spi.ClientSchema;
import dev.varve.client.spi.AggregateWire;
import dev.varve.client.spi.BatchWire;
import dev.varve.client.spi.ClientSchemaWire;
import dev.varve.client.spi.QueryWire;
import dev.varve.client.spi.RowsWire;
import dev.varve.client.spi.ValueWire;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.RecordsGrpc;
import dev.varve.client.v1.RecordsProto.*;
import dev.varve.records.Aggregation;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.WriteBatch;
import dev.varve.records.WriteResult;
import dev.varve.records.spi.AggregateResult;
import dev.varve.records.spi.QueryPageResult;
import dev.varve.records.spi.RangeRead;
import dev.varve.records.spi.RecordAccess;
import dev.varve.records.spi.TableRef;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads and writes a tenant's rows over gRPC. */
record RemoteRecords(
    TenantRpcClient client, Map<String, ClientSchema> records, Map<String, Fingerprint> current)
    implements RecordAccess {
  RemoteRecords(TenantRpcClient client) {
    this(client, Map.of(), Map.of());
  }

  @Override
  public RecordAccess forClients(Map<String, ClientSchema> clients) {
    return new RemoteRecords(client, clients, current);
  }

  @Override
  public RecordAccess requiringCurrent(Map<String, Fingerprint> fingerprints) {
    return new RemoteRecords(client, records, fingerprints);
  }

  @Override
  public @Nullable TableSchema cachedSchema(TableRef table) {
    return client.connection().schemas().get(client.tenant(), table);
  }

  @Override
  public void forgetSchema(TableRef table) {
    client.connection().schemas().remove(client.tenant(), table);
  }

  @Override
  public TableSchema schema(TableRef table) {
    GetSchemaRequest request =
        GetSchemaRequest.newBuilder()
            .setTable(table.name())
            .setFingerprint(WireConversions.orEmpty(table.pin()))
            .setClient(ClientSchemaWire.write(table))
            .build();
    GetSchemaResponse answer = client.read(RecordsGrpc.getGetSchemaMethod(), request);
    TableSchema schema = TableSchema.parse(answer.getSchemaJson());
    if (answer.getCacheable()) {
      client.connection().schemas().put(client.tenant(), table, schema);
    }
    return schema;
  }

  @Override
  public Optional<Row> get(TableRef table, List<Object> key) {
    GetRowRequest request =
        GetRowRequest.newBuilder()
            .setTable(table.name())
            .setFingerprint(WireConversions.orEmpty(table.pin()))
            .setClient(ClientSchemaWire.write(table))
            .addAllKey(ValueWire.writeAll(key))
            .build();
    return RowsWire.read(client.read(RecordsGrpc.getGetRowMethod(), request));
  }

  @Override
  public List<Optional<Row>> getAll(TableRef table, List<List<Object>> keys) {
    return WireConversions.each(
        client.read(RecordsGrpc.getGetRowsMethod(), RowsWire.write(table, keys)).getRowsList(),
        RowsWire::read);
  }

  @Override
  public AggregateResult aggregate(TableRef table, Aggregation aggregation) {
    return AggregateWire.read(
        client
            .withoutDeadline()
            .read(RecordsGrpc.getAggregateRowsMethod(), AggregateWire.write(table, aggregation)));
  }

  @Override
  public long deleteWhere(TableRef table, @Nullable Filter filter) {
    DeleteRowsRequest request =
        DeleteRowsRequest.newBuilder()
            .setTable(table.name())
            .setFingerprint(WireConversions.orEmpty(table.pin()))
            .setClient(ClientSchemaWire.write(table))
            .setRows(RowsWire.selection(filter))
            .build();
    // A silent retry would finish the work, but leave out what the first attempt deleted.
    return client
        .withoutDeadline()
        .writeUnrepeatable(RecordsGrpc.getDeleteRowsMethod(), request)
        .getDeleted();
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

  private WriteResult send(WriteRowsRequest batch) {
    WriteRowsRequest.Builder withClients = batch.toBuilder();
    records.forEach(
        (table, record) -> withClients.putClients(table, ClientSchemaWire.write(record)));
    current.forEach((table, pin) -> withClients.putRequireCurrent(table, pin.toString()));
    WriteRowsRequest request = withClients.build();
    return BatchWire.read(
        BatchWire.writes(request)
            ? client.write(RecordsGrpc.getWriteRowsMethod(), request)
            : client.readWithKey(RecordsGrpc.getCheckRowsMethod(), request));
  }
}
