package dev.varve.client.internal;

import dev.varve.client.spi.LedgerWire;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.LedgerGrpc;
import dev.varve.client.v1.LedgerProto.*;
import dev.varve.client.v1.LedgerProto.SearchLedgerRequest;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.LedgerKey;
import dev.varve.ledger.LedgerQuery;
import dev.varve.ledger.Proof;
import dev.varve.ledger.Verification;
import dev.varve.paging.Page;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A tenant's or the administrators' {@link Ledger}, over gRPC. */
record RemoteLedger(TenantRpcClient client) implements Ledger {
  @Override
  public long size() {
    return extent().getSize();
  }

  @Override
  public long expiredThrough() {
    return extent().getExpiredThrough();
  }

  private GetLedgerSizeResponse extent() {
    return client.read(
        LedgerGrpc.getGetLedgerSizeMethod(), GetLedgerSizeRequest.getDefaultInstance());
  }

  @Override
  public Page<LedgerEntry> page(long from, long to, int pageSize, @Nullable String cursor) {
    return page(LedgerQuery.all().between(from, to).pageSize(pageSize).after(cursor));
  }

  @Override
  public Page<LedgerEntry> page(LedgerQuery query) {
    SearchLedgerRequest request = LedgerWire.write(query);
    // Servers of the first release know only ListLedger.
    boolean onlyRange = request.getAllFields().size() == 1;
    ListLedgerResponse page =
        onlyRange
            ? client.read(LedgerGrpc.getListLedgerMethod(), request.getRange())
            : client.read(LedgerGrpc.getSearchLedgerMethod(), request);
    return WireConversions.page(page.getItemsList(), page.getCursor(), LedgerWire::read);
  }

  @Override
  public Verification verify() {
    return verifyAgainst("");
  }

  @Override
  public Verification verify(Checkpoint checkpoint) {
    return verifyAgainst(checkpoint.toString());
  }

  private Verification verifyAgainst(String checkpoint) {
    VerifyLedgerRequest request =
        VerifyLedgerRequest.newBuilder().setCheckpoint(checkpoint).build();
    return LedgerWire.read(
        client.withoutDeadline().read(LedgerGrpc.getVerifyLedgerMethod(), request));
  }

  @Override
  public Checkpoint checkpoint() {
    return Checkpoint.parse(
        client
            .read(LedgerGrpc.getGetCheckpointMethod(), GetCheckpointRequest.getDefaultInstance())
            .getCheckpoint());
  }

  @Override
  public List<LedgerKey> keys() {
    return WireConversions.each(
        client
            .read(LedgerGrpc.getListLedgerKeysMethod(), ListLedgerKeysRequest.getDefaultInstance())
            .getKeysList(),
        LedgerKey::parse);
  }

  @Override
  public Proof proveInclusion(long seq, long treeSize) {
    return prove(ProveRequest.newBuilder().setSeq(seq).setTreeSize(treeSize));
  }

  @Override
  public Proof proveConsistency(long sinceSize, long treeSize) {
    return prove(ProveRequest.newBuilder().setSinceSize(sinceSize).setTreeSize(treeSize));
  }

  private Proof prove(ProveRequest.Builder request) {
    return Proof.parse(client.read(LedgerGrpc.getProveMethod(), request.build()).getProofJson());
  }

  @Override
  public List<String> peaks(long treeSize) {
    return List.copyOf(
        client
            .read(
                LedgerGrpc.getGetPeaksMethod(),
                GetPeaksRequest.newBuilder().setTreeSize(treeSize).build())
            .getHashesList());
  }

  @Override
  public long expire() {
    return client
        .withoutDeadline()
        .writeRepeatable(
            LedgerGrpc.getExpireLedgerMethod(), ExpireLedgerRequest.getDefaultInstance())
        .getRemoved();
  }
}
