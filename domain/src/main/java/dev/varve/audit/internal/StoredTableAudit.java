package dev.varve.audit.internal;

import dev.varve.audit.AsOf;
import dev.varve.audit.Erasure;
import dev.varve.audit.RowVersion;
import dev.varve.audit.TableAudit;
import dev.varve.catalog.internal.TableMaintenance;
import dev.varve.catalog.internal.TableStateReader;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.encoding.spi.ValueText;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.Proof;
import dev.varve.ledger.internal.LedgerHead;
import dev.varve.ledger.internal.MerkleProof;
import dev.varve.ledger.internal.RowClaim;
import dev.varve.paging.Page;
import dev.varve.paging.spi.PageSize;
import dev.varve.records.Row;
import dev.varve.records.internal.PrivateTable;
import dev.varve.records.internal.RowStamp;
import dev.varve.records.internal.WrittenRow;
import dev.varve.records.spi.TableRef;
import dev.varve.schema.AuditLevel;
import dev.varve.schema.Fingerprint;
import dev.varve.storage.internal.TenantView;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Implements {@link TableAudit} on a store. */
public record StoredTableAudit(
    TenantHandle tenant,
    TableStateReader tables,
    Ledger ledger,
    TableMaintenance maintenance,
    TableRef table)
    implements TableAudit {
  private record ProvenWrite(long seq, RowClaim claim) {}

  @Override
  public TableAudit pinnedTo(Fingerprint fingerprint) {
    return new StoredTableAudit(
        tenant, tables, ledger, maintenance, new TableRef(table.name(), fingerprint));
  }

  @Override
  public Page<RowVersion> historyPage(List<Object> key, int pageSize, @Nullable String cursor) {
    int size = PageSize.of(pageSize);
    return tenant.read(
        view -> {
          AuditedRow row = find(view, key, AuditLevel.VERSIONS, "read the history of");
          return new RowHistoryReader(view, tables, row).page(tenant.name(), size, cursor);
        });
  }

  @Override
  public Optional<Row> getAsOf(AsOf when, Object... key) {
    return tenant.read(
        view -> {
          AuditedRow row = find(view, Arrays.asList(key), AuditLevel.VERSIONS, "read the past of");
          return new RowPast(view, row)
              .at(when)
              .filter(then -> !then.deletes())
              .map(then -> row.table().read(then.row()));
        });
  }

  @Override
  public Proof proveAsOf(AsOf when, long treeSize, Object... key) {
    AuditLevel needed = when.equals(AsOf.latest()) ? AuditLevel.PRIVATE : AuditLevel.VERSIONS;
    ProvenWrite write =
        tenant.read(view -> claim(view, find(view, Arrays.asList(key), needed, "prove"), when));
    Proof inclusion = ledger.proveInclusion(write.seq, treeSize);
    if (!write.claim.isIn(inclusion.entry().orElseThrow())) {
      throw Errors.cannot(
          ErrorCode.CORRUPT,
          "prove a row of table " + table.name(),
          "it is not what ledger entry " + write.seq + " wrote",
          "Run `varve store check`");
    }
    return MerkleProof.ofRow(inclusion, write.claim);
  }

  private ProvenWrite claim(TenantView view, AuditedRow row, AsOf when) {
    String what = "prove a row of table " + table.name();
    RowPast.RowState then =
        new RowPast(view, row)
            .at(when)
            .orElseThrow(
                () ->
                    Errors.notFound(what, "there is no such row or version", "Check the key")
                        .with("table", table.name()));
    RowStamp stamp = RowStamp.required(then.row());
    if (stamp.seq() <= LedgerHead.read(view).expired()) {
      throw Errors.notFound(
          what, "the ledger entry that wrote it has expired", "Put the row again");
    }
    WrittenRow written =
        new WrittenRowReader(view, tables, row.table()).read(then.row(), then.deletes());
    if (written == null) {
      throw Errors.notFound(
          what, "the schema that wrote it has been pruned", "Prove a later version");
    }
    Map<String, @Nullable Object> values = new HashMap<>();
    written.row().toMap().forEach((column, value) -> values.put(column, ValueText.hashed(value)));
    return new ProvenWrite(
        stamp.seq(),
        new RowClaim(
            table.name(), stamp.salt(), written.hashedKey(), then.deletes() ? null : values));
  }

  @Override
  public Erasure erase(Object... key) {
    return new RowEraser(tenant, tables, maintenance, table.name(), Arrays.asList(key)).run();
  }

  private AuditedRow find(TenantView view, List<Object> key, AuditLevel needed, String verb) {
    return AuditedRow.find(new PrivateTable(view, tables, table), key, needed, verb);
  }
}
