package dev.varve.client.internal;

import dev.varve.audit.AsOf;
import dev.varve.audit.Erasure;
import dev.varve.audit.RowVersion;
import dev.varve.audit.TableAudit;
import dev.varve.client.spi.AuditWire;
import dev.varve.client.spi.ValueWire;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.AuditGrpc;
import dev.varve.client.v1.AuditProto.EraseRowRequest;
import dev.varve.client.v1.AuditProto.GetRowAsOfRequest;
import dev.varve.client.v1.AuditProto.GetRowAsOfResponse;
import dev.varve.client.v1.AuditProto.GetRowHistoryRequest;
import dev.varve.client.v1.AuditProto.GetRowHistoryResponse;
import dev.varve.client.v1.AuditProto.ProveRowRequest;
import dev.varve.ledger.Proof;
import dev.varve.paging.Page;
import dev.varve.records.Row;
import dev.varve.schema.Fingerprint;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A {@link TableAudit} over gRPC. */
record RemoteTableAudit(TenantRpcClient client, String table, @Nullable Fingerprint pin)
    implements TableAudit {
  @Override
  public TableAudit pinnedTo(Fingerprint fingerprint) {
    return new RemoteTableAudit(client, table, fingerprint);
  }

  @Override
  public Page<RowVersion> historyPage(List<Object> key, int pageSize, @Nullable String cursor) {
    GetRowHistoryRequest request =
        GetRowHistoryRequest.newBuilder()
            .setTable(table)
            .addAllKey(ValueWire.writeAll(key))
            .setPageSize(pageSize)
            .setCursor(WireConversions.orEmpty(cursor))
            .build();
    GetRowHistoryResponse page = client.read(AuditGrpc.getGetRowHistoryMethod(), request);
    return WireConversions.page(page.getItemsList(), page.getCursor(), AuditWire::read);
  }

  @Override
  public Optional<Row> getAsOf(AsOf when, Object... key) {
    GetRowAsOfRequest request =
        GetRowAsOfRequest.newBuilder()
            .setTable(table)
            .setFingerprint(WireConversions.orEmpty(pin))
            .addAllKey(ValueWire.writeAll(Arrays.asList(key)))
            .setAsOf(when.toString())
            .build();
    GetRowAsOfResponse found = client.read(AuditGrpc.getGetRowAsOfMethod(), request);
    return found.hasRow() ? Optional.of(ValueWire.readRow(found.getRow())) : Optional.empty();
  }

  @Override
  public Proof proveAsOf(AsOf when, long treeSize, Object... key) {
    ProveRowRequest request =
        ProveRowRequest.newBuilder()
            .setTable(table)
            .addAllKey(ValueWire.writeAll(Arrays.asList(key)))
            .setAsOf(when.toString())
            .setTreeSize(treeSize)
            .build();
    return Proof.parse(client.read(AuditGrpc.getProveRowMethod(), request).getProofJson());
  }

  @Override
  public Erasure erase(Object... key) {
    EraseRowRequest request =
        EraseRowRequest.newBuilder()
            .setTable(table)
            .addAllKey(ValueWire.writeAll(Arrays.asList(key)))
            .build();
    return AuditWire.read(
        client.withoutDeadline().writeRepeatable(AuditGrpc.getEraseRowMethod(), request));
  }
}
